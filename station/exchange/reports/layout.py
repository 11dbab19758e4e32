"""Blocks that every kind of report uses."""

from collections.abc import Iterable, Iterator, Sequence

from station.exchange.documents import Block, Cell, Column, Heading, Paragraph, Table


def section(title: str, blocks: Iterable[Block]) -> list[Block]:
    """Put a heading over blocks, if there are any."""
    content = list(blocks)
    return [Heading(title), *content] if content else []


def bullets(remarks: Iterable[str]) -> Iterator[Block]:
    """List remarks, each once."""
    if lines := [f"• {one}" for one in dict.fromkeys(remarks)]:
        yield Paragraph("\n".join(lines))


def listing(
    titles: Sequence[str], rows: Sequence[Sequence[Cell]], *, figures: Sequence[str] = ()
) -> Iterator[Block]:
    """Give a table without its empty columns, if it has rows. `figures` follow the titles."""
    if rows:
        columns = [*map(Column, titles), *(Column(title, figures=True) for title in figures)]
        yield Table(columns, rows).without_empty_columns()
