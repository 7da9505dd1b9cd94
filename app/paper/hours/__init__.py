"""The daily sheets and the volunteers' report on paper."""
