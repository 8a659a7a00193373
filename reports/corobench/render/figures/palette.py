"""The colours and dashes that all figures share."""

INK, GREY, FAINT = "#1c2430", "#66707d", "#c9ced6"
# Okabe and Ito's colours. Each series also has its own line or marker, for a monochrome printer.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"
SKY = "#56b4e9"
#: The lengths of strokes and gaps, in widths of the line.
DASHES = {
    "-": (),
    "--": (3.7, 1.6),
    "-.": (6.4, 1.6, 1, 1.6),
    ":": (1, 1.65),
    "-..": (5, 1, 1, 1, 1, 1),
}
LINES = tuple(zip((BLUE, VERMILION, GREEN, PURPLE, ORANGE), DASHES, strict=True))
