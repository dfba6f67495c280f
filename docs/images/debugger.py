#!/usr/bin/env python3
"""Takes the picture for walk.md in tmux: debugger.py path/to/hack > debugger.svg"""

import html
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

COLUMNS, ROWS = 100, 30
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 8
BACKGROUND, INK, DIM = "#14181c", "#d8dee4", "#78828c"
COLOURS = {1: "#f47067", 2: "#6bb36f", 3: "#e3b341", 6: "#56c8d8", 10: "#8cf5a0"}
BOLD, FAINT, REVERSED = 1, 2, 7

# Each command, and what the terminal shows once it is done.
STEPS = [
    ("", "(hack)"),
    ("type (+ 1 2)", "type (+ 1 2)"),
    ("watch SCREEN + 80 if RAM[SCREEN + 80] & 255 == '3'", "Watchpoint 1 on"),
    ("continue", "goes from"),
    ("backtrace", "#1"),
]


def capture(hack: str) -> str:
    """Runs the steps, and gives the terminal's text with its escape codes."""
    with tempfile.TemporaryDirectory() as folder:

        def tmux(*arguments: str) -> str:
            command = ["tmux", "-u", "-f", "/dev/null", "-S", f"{folder}/socket"]
            return subprocess.check_output([*command, *arguments], text=True)

        size = ["-x", str(COLUMNS), "-y", str(ROWS)]
        tmux("new-session", "-d", *size, hack, "debug", "repl", "--display", "terminal")
        try:
            for command, sign in STEPS:
                if command:
                    tmux("send-keys", command, "Enter")
                deadline = time.monotonic() + 30
                while sign not in tmux("capture-pane", "-p"):
                    if time.monotonic() > deadline:
                        sys.exit(f"`{command}` never showed `{sign}`")
                    time.sleep(0.2)
            return tmux("capture-pane", "-p", "-e", "-N")
        finally:
            tmux("kill-server")


def runs(screen: str) -> Iterator[tuple[int, int, str, str, set[int]]]:
    """Gives each stretch of one style: its column, row, text, colour and attributes."""
    colour: int | None = None
    attributes: set[int] = set()
    for row, line in enumerate(screen.splitlines()):
        column = 0
        for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
            if text:
                usual = DIM if FAINT in attributes else INK
                yield column, row, text, COLOURS.get(colour or 0, usual), attributes
                column += len(text)
            elif codes.startswith("38;5;"):
                colour = int(codes.removeprefix("38;5;"))
            else:
                for code in (int(code or 0) for code in codes.split(";")):
                    colour = None if code in (0, 39) else colour
                    attributes = attributes | {code} if code else set()


def draw(screen: str) -> Iterator[str]:
    """Gives the lines of an SVG file."""
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">'
    )
    yield f'<rect width="100%" height="100%" rx="6" fill="{BACKGROUND}"/>'
    for column, row, text, colour, attributes in runs(screen):
        x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
        length = len(text) * CELL_WIDTH
        if REVERSED in attributes:
            size = f'width="{length}" height="{CELL_HEIGHT}"'
            yield f'<rect x="{x}" y="{y}" {size} fill="{colour}"/>'
            colour = BACKGROUND
        if text.strip():
            weight = ' font-weight="bold"' if BOLD in attributes else ""
            words = html.escape(text).replace(" ", "\N{NO-BREAK SPACE}")
            place = f'x="{x}" y="{y + 14}" textLength="{length}"'
            yield f'<text {place} fill="{colour}"{weight}>{words}</text>'
    yield "</svg>"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("\n".join(draw(capture(sys.argv[1]))))
