"""The gate works before the file with the other screens has come, and they say so if it does not."""

MORE_SCREENS = "**/more-screens-*.js"


def test_the_gate_works_without_the_other_screens(server, new_phone):
    phone = new_phone(service_workers="block")
    phone.context.route(MORE_SCREENS, lambda route: route.abort())
    phone.page.reload()
    phone.fill("Invite code", server.invite("recorder"))
    phone.fill("Your name", "Riley Chen")
    phone.tap("Join the incident")
    phone.walk_up("Sam Ortega")
    phone.strip_says("Not ready for offline")
    phone.tap("Sync")
    phone.shows("This screen is not on the phone yet")
    phone.context.unroute(MORE_SCREENS)
    phone.tap("Try again")
    phone.shows("Change of shift")
