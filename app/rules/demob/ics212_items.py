"""The items of the ICS 212 vehicle safety inspection."""

ITEMS = {
    1: "Gauges and lights",
    2: "Seat belts",
    3: "Glass and mirrors",
    4: "Wipers and horn",
    5: "Engine compartment",
    6: "Fuel system",
    7: "Steering",
    8: "Brakes",
    9: "Drive line U-joints",
    10: "Springs and shocks",
    11: "Exhaust system",
    12: "Frame",
    13: "Tires and wheels",
    14: "Coupling devices, emergency exit",
    15: "Pump operation",
    16: "Damage on incident",
    17: "Other",
}
