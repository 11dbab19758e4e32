import re

import pytest

from station import Run
from station.plugins import plugin_names
from tests.manual import procedures_page
from tests.manual.pages import COMMANDS, FENCE, PAGES, ROOT, prose

PLUGINS = {"station demo": "demo", "station calc": "calculation"}


def links(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", one.lower()).replace(" ", "-") for one in headings}


def dead_links(name):
    for link in links(PAGES[name]):
        file, _, anchor = link.partition("#")
        target = (ROOT / name).parent / file if file else ROOT / name
        if "://" in link:
            continue
        if not target.exists() or (anchor and anchor not in anchors(target.read_text("utf-8"))):
            yield link


def unknown_words(mention):
    name = max((one for one in COMMANDS if f"{mention} ".startswith(f"{one} ")), key=len)
    command, words = COMMANDS[name], mention.removeprefix(name).split()
    if words and re.fullmatch("[a-z][a-z0-9-]*", words[0]):
        if name in PLUGINS:
            yield from {words[0]} - set(plugin_names(PLUGINS[name]))
        elif hasattr(command, "list_commands"):
            yield words[0]
    if name == "station" or not hasattr(command, "list_commands"):
        known = {flag for one in command.params for flag in (*one.opts, *one.secondary_opts)}
        yield from set(re.findall(r"(?<![\w-])--[a-z-]+", mention)) - known - {"--help"}


def test_every_link_leads_to_its_page_and_heading():
    assert [(name, link) for name in PAGES for link in dead_links(name)] == []


def test_the_index_lists_every_page():
    listed = {f"docs/{link.partition('#')[0]}" for link in links(PAGES["docs/README.md"])}
    assert {name for name in PAGES if name.startswith("docs/")} - listed == {"docs/README.md"}


def test_commands_named_in_the_text_exist_with_their_options():
    wrong = [
        (name, mention, word)
        for name, page in PAGES.items()
        for mention in re.findall(r"`(station [^`]+)`", prose(page))
        for word in unknown_words(" ".join(mention.split()))
    ]
    assert wrong == []


def test_no_command_hides_in_a_block_that_is_not_run():
    hidden = [
        (name, line)
        for name, page in PAGES.items()
        for text in [prose(page), *(text for kind, text in FENCE.findall(page) if kind != "sh")]
        for line in re.findall(r"^(?: {4}|\$ )station .*", text, re.MULTILINE)
    ]
    unlabelled = [n for n, page in PAGES.items() if "" in dict(FENCE.findall(page))]
    assert (hidden, unlabelled) == ([], [])


@pytest.mark.parametrize("method", [name for name in dir(Run) if not name.startswith("_")])
def test_the_manual_describes_all_that_a_run_offers(method):
    assert re.search(rf"`(await |with )?{method}[(`]", PAGES["docs/own-procedures.md"])


def test_the_page_of_procedures_follows_their_declarations():
    is_fresh = PAGES["docs/procedures.md"] == procedures_page.page()
    assert is_fresh, "run: python -m tests.manual.procedures_page"
