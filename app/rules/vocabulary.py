"""The kinds of resource that Muster knows by name, and what each is. An agency can add its own at the desk.

A typed kind is known by its last words, so "Type 6 brush engine" needs only "Engine" here, and "Engine boss" is a boss.
"""

CLASSES = {
    "person": "One person",
    "group": "A group of people",
    "vehicle": "A road vehicle",
    "watercraft": "A boat",
    "aircraft": "An aircraft",
    "equipment": "Equipment",
}

_NAMES = {
    "person": """
        Person, Individual, Volunteer, Responder, Member, Staff, Overhead, Personnel, Trainee, Visitor, Contractor,
        Firefighter, Sawyer, Faller, Lookout, Chief, Captain, Lieutenant, Sergeant, Commander, Officer, Deputy, Trooper,
        Boss, Leader, Supervisor, Manager, Director, Coordinator, Specialist, Technician, Assistant, Analyst, Advisor,
        Observer, Recorder, Dispatcher, Liaison, Planner, Clerk, Chaplain, Interpreter, Investigator, Inspector,
        EMT, Paramedic, Nurse, Doctor, Physician, Pharmacist, Veterinarian, Counselor,
        Searcher, Tracker, Handler, Rescuer, Ranger, Diver, Swimmer, Lifeguard, Coxswain,
        Pilot, Driver, Operator, Mechanic, Engineer, Electrician, Lineman, Lineworker, Laborer, Worker, Cook, Guard
    """,
    "group": """
        Crew, Team, Group, Squad, Party, Module, Company, Platoon, Detail, Task force, Handcrew, Hotshots, Helitack,
        Smokejumpers, IMT, CERT, DMAT, USAR, K9, Canine
    """,
    "vehicle": """
        Vehicle, Engine, Pumper, Tender, Tanker, Truck, Ladder, Aerial, Quint, Tower ladder, Brush, Rescue, Apparatus,
        Ambulance, Ambubus, Medic unit, Rescue unit, Patrol unit, Hazmat unit, Air unit, Command unit, Rehab unit,
        Car, Sedan, Cruiser, SUV, Jeep, 4x4, Pickup, Van, Bus, Buggy, Carrier, RV, Trailer, Lowboy, Transport, Flatbed,
        Wrecker, ATV, UTV, Motorcycle, Snowmobile, Snowcat,
        Dozer, Bulldozer, Tractor, Plow, Snowplow, Excavator, Backhoe, Loader, Skid steer, Grader, Skidder, Skidgine,
        Masticator, Feller buncher, Crane, Forklift, Telehandler, Sweeper
    """,
    "watercraft": """
        Boat, Fireboat, Airboat, Lifeboat, Vessel, Ship, Cutter, Tug, Barge, Ferry, Skiff, Raft, Inflatable, RIB,
        Kayak, Canoe, Jet ski, Watercraft, Hovercraft
    """,
    "aircraft": """
        Aircraft, Helicopter, Helitanker, Helicopter tanker, Air tanker, Airtanker, Air ambulance, Air attack, Medevac,
        Airplane, Plane, Fixed wing, Scooper, SEAT
    """,
    "equipment": """
        Equipment, Generator, Pump, Light tower, Light plant, Compressor, Chainsaw, Saw, Chipper, Heater, Fan, Tank,
        Hose, Kit, Cache, Supplies, Radio, Repeater, Satellite terminal, Drone, UAS, UAV, ROV, Robot, Sonar,
        Tent, Shelter, Cot, Toilet, Shower, Kitchen, Container, Dumpster, Barrier, Sandbagger, Message board, Boom,
        Skimmer, Litter, Stretcher, Ventilator
    """,
}

# The class of each kind, by its name as a list shows it.
KNOWN_KINDS: dict[str, str] = {
    name.strip(): resource_class for resource_class, names in _NAMES.items() for name in names.split(",")
}
