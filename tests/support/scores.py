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
