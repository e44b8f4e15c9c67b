"""Tools for developers: the demo, and a real Home Assistant to drive."""
