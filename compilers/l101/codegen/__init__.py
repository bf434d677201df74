"""Blocks of actions to the steps on a card."""
