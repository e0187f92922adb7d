"""How near estimates come to the truth."""

import numpy as np


def rates_of(schedules: list[list[dict]]) -> np.ndarray:
    return np.array(
        [
            [row["rate"] if "rate" in row else row["births"] / row["exposure"] for row in rows]
            for rows in schedules
        ]
    )


def rmse(errors) -> float:
    return float(np.sqrt(np.mean(np.square(np.concatenate(list(errors))))))


def covered(truth: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    return (lower <= truth) & (truth <= upper)


def interval_score(truth, lower, upper, confidence: float = 0.95):
    """The width, plus 2 / (1 - confidence) times any miss (Gneiting and Raftery 2007)."""
    miss = np.maximum(lower - truth, 0) + np.maximum(truth - upper, 0)
    return upper - lower + 2 / (1 - confidence) * miss
