"""The ICS 219 T-card colours, light enough to write on."""

CARD_COLOURS = {
    "gray": "#cfd0d2",
    "white": "#ffffff",
    "rose": "#f29cb0",
    "green": "#7cc68d",
    "yellow": "#f7dc4f",
    "blue": "#7db7e8",
    "tan": "#d2b48c",
}
