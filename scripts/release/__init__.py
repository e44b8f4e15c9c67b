"""Checks that the released files work outside the checkout."""
