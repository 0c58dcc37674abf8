"""Trains a lithology model on labelled wells, and scores it on wells that it has not seen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from echolith.arrays import Floats
from echolith.bundled import bundled_table
from echolith.errors import EcholithError
from echolith.methods.lithology import drawn
from echolith.methods.lithology.learned import learning_logs, logged_rows, odds_of
from echolith.methods.lithology.neutron_scale import on_limestone_scale
from echolith.model.classifier import NODE, Classifier
from echolith.model.display.table import Table
from echolith.model.lithology import Lithology, built_in_lithologies, code_of, described, with_names
from echolith.model.sampling import resample
from echolith.physics.lithology.boosting import fitted, verified_trees
from echolith.physics.lithology.features import LOGS, features_of
from echolith.pipeline.catalogue import parameters_of
from echolith.pipeline.result import Result

Progress = Callable[[float], None]

_MOST_CLASSES, _FOLDS = 40, 3
# More samples than these add time, and no accuracy.
_FINAL_SAMPLES, _FOLD_SAMPLES = 80_000, 20_000
# The share of samples that are repeated with some logs taken away, so that the model learns to do without.
_WITH_GAPS = 0.15


@dataclass(frozen=True, eq=False)
class Example:
    """One well's logs, with a code for each labelled depth."""

    name: str
    depth: Floats
    logs: dict[str, Floats]
    labels: Floats


@dataclass(frozen=True, eq=False)
class Training:
    """`confusion` counts [label, answer] in held-out wells; it is None with one well."""

    model: Classifier
    confusion: Floats | None

    @property
    def table(self) -> Table:
        names = [rock.name for rock in self.model.classes]
        counts = () if self.confusion is None else zip(names, self.confusion, strict=True)
        rows = [[name, 100 * row[n] / max(row.sum(), 1), *row] for n, (name, row) in enumerate(counts)]
        return Table("Confusion in held-out wells", ("Label", "Recall [%]", *names), rows)


def _example(result: Result, labels: Floats) -> Example:
    logs, depth = learning_logs(partial(on_limestone_scale, result.values)), result.well.depth
    return Example(result.well.name, depth, logs, np.where(logged_rows(depth, logs), labels, np.nan))


def from_curve(result: Result, name: str) -> Example:
    curve = next((curve for curve in result.well.curves if curve.name.upper() == name.upper()), None)
    if curve is None:
        raise EcholithError(f"there is no curve {name} in {result.well.name}")
    known = curve.values[np.isfinite(curve.values)]
    if (known != np.round(known)).any() or (np.abs(known) > 1e9).any():
        raise EcholithError(f"{name} of {result.well.name} holds values that are not whole-number codes")
    return _example(result, resample(curve.depth, curve.values, result.well.depth, nearest=True))


def from_painting(results: Sequence[Result]) -> tuple[list[Example], dict[int, str]]:
    painted = [parameters_of(drawn.STEP, result.recipe.values).painted for result in results]
    legend = with_names(built_in_lithologies(), (row.rock for rows in painted for row in rows))
    examples = []
    for result, rows in zip(results, painted, strict=True):
        labels = np.full(len(result.well.depth), np.nan)
        for row in rows:
            labels[row.holds(result.well.depth)] = code_of(legend, row.rock)
        examples.append(_example(result, labels))
    return examples, {rock.code: rock.name for rock in legend}


def _classes(examples: Sequence[Example], names: Mapping[int, str]) -> tuple[Lithology, ...]:
    codes = sorted(
        {int(code) for example in examples for code in np.unique(example.labels) if np.isfinite(code)}
    )
    if not 2 <= len(codes) <= _MOST_CLASSES:
        raise EcholithError(
            f"training needs 2 to {_MOST_CLASSES} classes beside the logs; there are {len(codes)}"
        )
    known = {int(code): name for code, name in bundled_table("lithologies")["force_codes"].items()}
    names = names or (known if set(codes) <= set(known) else {})
    return tuple(described(code, names.get(code, str(code))) for code in codes)


def fit(
    examples: Sequence[Example], classes: Sequence[Lithology], samples: int, progress: Progress
) -> Classifier:
    random, total = np.random.default_rng(0), sum(np.isfinite(example.labels).sum() for example in examples)
    features, labels = [], []
    for example in examples:
        progress(0)
        kept = {name: log for name, log in example.logs.items() if random.random() > 0.35}
        for logs, share in ((example.logs, 1.0), (kept, _WITH_GAPS)):
            taken = np.isfinite(example.labels) & (
                random.random(len(example.depth)) < share * min(samples / total, 1)
            )
            features.append(features_of(example.depth, logs)[taken])
            labels.append(example.labels[taken])
    codes, targets, counts = np.unique(np.concatenate(labels), return_inverse=True, return_counts=True)
    # scikit-learn can't take a class of one sample.
    used = counts[targets] > 1
    if (counts > 1).sum() < 2:
        raise EcholithError("training needs at least two classes, each with several samples")
    rows = np.vstack(features)[used]
    baseline, trees = verified_trees(fitted(rows, targets[used], progress), NODE, rows)
    starts = np.cumsum([0, *map(len, trees[:-1])])
    logs_seen = tuple(name for name in LOGS if any(name in example.logs for example in examples))
    own = tuple(rock for rock in classes if rock.code in codes[counts > 1])
    return Classifier(
        own, baseline, np.concatenate(trees).view(NODE, np.ndarray), tuple(starts.tolist()), logs_seen
    )


def answers(model: Classifier, example: Example) -> Floats:
    """The code given to each labelled sample."""
    found = odds_of(model, example.depth, example.logs).probabilities[:, np.isfinite(example.labels)]
    return np.array([model.classes[best].code for best in found.argmax(axis=0)], dtype=np.float64)


def _folds(examples: Sequence[Example]) -> list[list[Example]]:
    """Files of one well stay together."""
    names = sorted({example.name for example in examples})
    count = len(names) if len(names) <= 5 else _FOLDS
    return [[e for e in examples if e.name in names[n::count]] for n in range(count)] if count > 1 else []


def train(
    examples: Sequence[Example], names: Mapping[int, str] | None = None, progress: Progress = lambda _: None
) -> Training:
    examples = [example for example in examples if np.isfinite(example.labels).any()]
    folds = _folds(examples)
    share = 0.5 if folds else 0.0
    model = fit(
        examples, _classes(examples, names or {}), _FINAL_SAMPLES, lambda done: progress((1 - share) * done)
    )
    codes = [rock.code for rock in model.classes]
    confusion, edges = np.zeros((len(codes), len(codes))), np.append(np.array(codes) - 0.5, np.inf)

    def fold_progress(number: int, done: float) -> None:
        progress(0.5 + (number + done) / 2 / len(folds))

    for number, held in enumerate(folds):
        others = [example for example in examples if example not in held]
        if len(present := {c for example in others for c in np.unique(example.labels) if np.isfinite(c)}) > 1:
            blind = fit(others, model.classes, _FOLD_SAMPLES, partial(fold_progress, number))
        for example in held:
            truth = example.labels[np.isfinite(example.labels)]
            given = answers(blind, example) if len(present) > 1 else np.full(len(truth), min(present))
            known = np.isin(truth, codes)
            confusion += np.histogram2d(truth[known], given[known], (edges, edges))[0]
    summary = f"Trained on {len({example.name for example in examples})} well{'s' * bool(folds)}. " + (
        f"Accuracy on held-out wells: {np.trace(confusion) / confusion.sum():.1%}, in {len(folds)} folds."
        if folds
        else "With no second well to hold out, its accuracy is unknown."
    )
    if folds and (commonest := confusion.sum(axis=1).max()) >= np.trace(confusion):
        summary += f" That is no better than the commonest class alone ({commonest / confusion.sum():.1%})."
    return Training(replace(model, summary=summary), confusion if folds else None)
