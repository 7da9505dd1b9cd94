"""The text that a new Demobilization Plan starts from. Numbers are left to the plan's settings, which print with it."""

STARTING_TEXT = {
    "general": """\
This plan says how people, crews and vehicles leave the incident and reach home safely.
Nobody leaves until Incident Command has approved the release and Demobilization has signed the ICS 221.
Every vehicle passes a safety inspection first. A failed safety item is repaired and inspected again, never waived.
Only Incident Command may waive the rules on rest, arrival time and paperwork, and gives a reason when it does.
Where a home agency's own rules on rest or driving are stricter, those apply.""",
    "responsibilities": """\
Incident Command sets the release priorities, names the critical resources, and approves this plan and each list.
The Planning Section Chief reviews this plan and receives the performance ratings.
Each Section Chief tells Demobilization what the section no longer needs, as early as it can.
Demobilization builds and posts the release lists, opens each ICS 221, gives the departure briefing, \
and follows each resource until it is home.
Logistics takes back radios and other property, sees that sleeping and work areas are left clean, \
inspects vehicles, and feeds those who are leaving.
Finance closes each resource's time and equipment records.
The Safety Officer adds any hazard of the journey to the briefing.""",
    "priorities_text": """\
Resources are released in the order below. Within a group, the longest journey goes first.
A resource that has been named critical stays, whatever its group.""",
    "procedures": """\
1. Section Chiefs declare their surplus.
2. Demobilization puts it on the tentative list, in priority order, and posts the list.
3. Incident Command approves all or part of the list. What it approves is the final list.
4. Demobilization opens an ICS 221 for each resource and tells its leader.
5. The leader visits each unit that is ticked. Ground Support inspects each vehicle.
6. Demobilization is the last stop: it checks the signatures, gives the briefing, and signs the release.
7. Demobilization tells the home dispatch when the resource left and when to expect it.
A strike team, task force or crew leaves together unless Demobilization splits it.""",
    "travel": """\
The departure briefing covers who is traveling, how, by which route, where to, and when they should arrive.
Those who cannot be home in time stop overnight on the way.
Leaders check in from the road, and report a breakdown or a long delay at once, here and to their home dispatch.
Heavy or oversize loads carry their permits.
On arrival the leader reports home, in the app or by the code on the ICS 221. We track the resource until then.""",
    "directory": """\
Incident Commander:
Planning Section Chief:
Demobilization Unit:
Logistics Section Chief:
Incident dispatch:""",
}
