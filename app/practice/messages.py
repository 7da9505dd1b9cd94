"""Two made-up ICS 213 messages: one that was answered, and one that waits."""

from app.practice.script import Script, ScriptLine
from app.rules.core.documents import new_id


def happen(script: Script) -> None:
    lights, water = (ScriptLine({}, new_id("message")) for _ in range(2))
    recorder = {"position": "Check-in Recorder"}
    asked = "The check-in table at North Staging has no light after dusk. Can we have a light tower by 1900?"
    script.add("north", "message_sent", lights, 300, to="supply", subject="Lighting", message=asked, **recorder)
    script.add("supply", "message_delivered", lights, 275)
    answer = "One tower and a generator leave the base at 1730. Keep the east gate clear for the trailer."
    script.add(
        "supply", "message_replied", lights, 255, reply=answer, position="Supply Unit", signature=script.scrawl()
    )
    asked = "A contractor at the gate offers a water tender, and has no order. Should I check it in or send it away?"
    script.add("base", "message_sent", water, 25, to="resources", subject="Unordered tender", message=asked, **recorder)
