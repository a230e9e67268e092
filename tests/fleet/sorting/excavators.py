"""The excavators' work orders, each with the system under which the mine's own staff booked it.

The nine systems are model-made: a location goes to the first system with a word that it holds. The words
were chosen from the locations' names alone. A location that names only the whole machine has no system.
"""

import csv
import random
import re

SYSTEMS = {
    "Air conditioning": "air cond|a/c",
    "Greasing": "grease|^lubrication",
    "Slew": "slew",
    "Undercarriage": "track(?!ed)|undercarriage|idler|roller|final drive"
    "|propel|travel motor|sprocket|brake sys",
    "Hydraulics": r"hyd(?!r o&k)|cylinder(?! heads)|valve|servo|pump (gearbox|drive)"
    "|gearcase|oil pump|power train",
    "Engine": "engine|exhaust|cooling|radiator|fuel|turbo|inject|water pump"
    "|aftercooler|lubrication|air compr",
    "Electrics": "electric|light|batter|start|charging|alarm|communic|cards|montoring|fire|power cons",
    "Bucket and boom": "bucket|boom|stick(?<!joystick)|implements",
    "Cabin and body": "cabin|seat|joystick|pedal|control|frame|body|stairs|platform|handrail|deck|superstr",
}
TAUGHT = 600


def system_of(location):
    return next((name for name, words in SYSTEMS.items() if re.search(words, location.lower())), None)


def taught_and_scored(folder, seed=0):
    with (folder / "excavators" / "work-orders.csv").open(newline="") as file:
        rows = [row | {"system": system_of(row["FuncLocation"])} for row in csv.DictReader(file)]
    rows = [row for row in rows if row["system"]]
    random.Random(seed).shuffle(rows)
    return rows[:TAUGHT], rows[TAUGHT:]
