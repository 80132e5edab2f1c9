"""Exercises generated from a seed. An id and a seed give the same task everywhere, in every release."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted, suggestion
from morpholab.core.text import plain
from morpholab.teaching.exercises import finding, predicting, writing  # noqa: F401
from morpholab.teaching.exercises.task import EXERCISES, RIGHT, SeededRandom, Task, Verdict, same

__all__ = ["EXERCISES", "mark", "task_of"]


@lru_cache(maxsize=32)
def task_of(id: str, seed: int) -> Task:
    """Generate tasks until each common mistake gives a different wrong answer, and return that task."""
    if id not in EXERCISES:
        raise MorpholabError(
            "There is no exercise {name}. {advice}", name=quoted(id), advice=suggestion(id, EXERCISES)
        )
    rng = SeededRandom(id, seed)
    with collect_notes():
        while not ((task := EXERCISES[id].generate(rng)) and _tells_mistakes_apart(task)):
            pass
    return task


def _tells_mistakes_apart(task: Task) -> bool:
    if task.mistake_in(task.solution):
        return False
    return all(one.answers and task.mistake_in(one.answers[0]) is one for one in task.mistakes)


def mark(task: Task, answer: Any) -> Verdict:
    """Judge an answer. In a coding task, `answer` is the function's results for the test cases."""
    answer = _parse_answer(task, answer)
    with collect_notes():
        verdict = task.judge(answer) if task.judge else _compared(task, answer)
    if not verdict.is_right and (mistake := task.mistake_in(answer)):
        return replace(verdict, message=mistake.message, mistake=mistake.name)
    return verdict


def _compared(task: Task, answer: Any) -> Verdict:
    if same(answer, task.solution):
        return RIGHT
    if task.form == "text":
        return Verdict(False, Message("That is not correct yet."))
    wrong = answer != task.solution
    message = Message("Wrong cells: {count}.", count=np.count_nonzero(wrong))
    return Verdict(False, message, wrong=wrong, call=task.call)


def _parse_answer(task: Task, answer: Any) -> Any:
    if task.form == "text":
        if not (digits := re.sub(r"[\s,;]", "", plain(str(answer)))).isdigit():
            raise MorpholabError("Type your answer with digits only.")
        return digits
    if task.form in ("paint", "numbers"):
        cells = np.array(answer, dtype=np.float64)
        if cells.shape != task.solution.shape or np.isnan(cells).any():
            raise MorpholabError("Fill in every cell first.")
        return cells > 0 if task.form == "paint" else cells
    if task.form == "steps" and len(answer) > task.details["most"]:
        raise MorpholabError("Use at most {count} steps.", count=task.details["most"])
    if task.form == "choice" and answer not in task.details["operations"]:
        raise MorpholabError("Choose an operation first.")
    return answer
