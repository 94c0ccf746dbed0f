"""From Sage's curves to small frozen models that the engines count."""
