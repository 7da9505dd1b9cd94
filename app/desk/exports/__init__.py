"""The forms and files of an incident."""
