"""Runs a fault campaign, prints its counts, and exits with 1 on any loss.

Example: python -m tests.campaign --faults 200 --seed 1
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import pytest


def main():
    parser = argparse.ArgumentParser("python -m tests.campaign", description=__doc__)
    parser.add_argument("--faults", type=int, default=200, help="how many (200)")
    parser.add_argument("--seed", type=int, default=1, help="of the faults and the parts (1)")
    options = parser.parse_args()
    if options.faults < 1:
        parser.error("--faults must be 1 or more")
    if sys.platform != "linux":
        parser.error("the campaign needs Linux, for prlimit")
    from tests.campaign.campaign import run_campaign

    folder = Path(tempfile.mkdtemp(prefix="campaign-"))
    print(
        f"Seed {options.seed}. Stores and logs are in {folder}, and stay after a loss.\n",
        flush=True,
    )
    try:
        outcome = run_campaign(folder, options.faults, options.seed)
    except (pytest.skip.Exception, pytest.fail.Exception) as missing:
        shutil.rmtree(folder)
        parser.error(str(missing))
    print(outcome)
    if failed := [name for name, count in outcome.losses.items() if count]:
        sys.exit(f"\nFAILED: {', '.join(failed)}")
    shutil.rmtree(folder)
    print("\nNone lost, none twice, none false.")


main()
