"""The colours of figures and reports: Okabe and Ito's set, which colour-blind readers can tell apart."""

BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#1A1A1A", "#6E6E6E"
CONCRETE = "#ECEAE6"
WARNING = "#B34700"  # a vermilion dark enough for small text
# Each concrete of a beam has a pale tone for its area and a colour for its lines.
CONCRETE_TONES = (CONCRETE, "#F7E0AD", "#EBCADD", "#C4E4F6", "#C9C9C9")
CONCRETE_LINES = (GREEN, ORANGE, PURPLE, SKY, BLACK)
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK)
STAGE_COLOURS = (BLUE, GREEN, ORANGE, PURPLE, SKY, BLACK)  # vermilion is for a failure
ROW_COLOURS = {"bars": BLUE, "laminate": PURPLE, "tendon": GREEN}
TENSION, COMPRESSION = BLUE, VERMILION
EVENT_COLOURS = {"cracking": GREEN, "yield": ORANGE, "peak": PURPLE, "failure": VERMILION, "target": GREY}
EVENT_MARKERS = {"cracking": "o", "yield": "s", "peak": "^", "failure": "X", "target": "."}
