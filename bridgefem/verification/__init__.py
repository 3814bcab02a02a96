"""Published and closed-form cases, for `verify`, the tests and the manual. Internal."""
