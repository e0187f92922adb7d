"""From a plan and a stack of schedules to fits, with their uncertainty and doubts."""
