"""What "life/study.html" shows of a set of lives, whether from the logs or from a sheet."""

from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy

from fleet.figures import figure, percent
from reliability.lifedata.words import REFUSALS, choice_text, law_label
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.laws import LAWS, Normal
from reliability.methods.life.regression import logistic_smoothing
from reliability.views.life import curves
from reliability.views.life.axis import Axis, rough
from reliability.views.life.curves import Study

DEFAULT_GAMMA = 90.0


class LifeQuestion(forms.Form):
    gamma = forms.FloatField(
        label=gettext_lazy("Share that lasts γ, %"), min_value=0.01, max_value=99.99, required=False
    )
    age = forms.FloatField(label=gettext_lazy("Age now"), min_value=0, max_value=1e150, required=False)

    def asked(self) -> tuple[float, float]:
        """γ in percent, and the age. A bad value gives the default, beside its message."""
        self.is_valid()
        given = getattr(self, "cleaned_data", {})
        return given.get("gamma") or DEFAULT_GAMMA, given.get("age") or 0.0


def study_context(study: Study, axis: Axis, question: LifeQuestion) -> dict[str, Any]:
    fit, (gamma, age) = LifeFit(**study["fit"]), question.asked()
    study = study | {"laws": {name: study["laws"][name] for name in LAWS}}
    context = {
        "study": study,
        "axis": axis,
        "law": law_label(fit.law),
        "why": choice_text(study["choice"]),
        "level": f"{figure(round(fit.confidence * 100, 6))}%",
        "gamma": figure(gamma, 4),
        "parameters": axis.parameters(fit.law, fit.parameters, fit.bounds),
        "mean": axis.estimate(mean := fit.mean_life()),
        "mean_text": axis.amount(mean.value),
        "gamma_life": axis.estimate(gamma_life := fit.gamma_life(gamma / 100)),
        "gamma_text": axis.amount(gamma_life.value),
        "residual": _residual(fit, gamma / 100, age * axis.size, axis) if age else None,
        "p_chart": curves.reliability(fit, study, axis),
        "q_chart": curves.unreliability(fit, study, axis),
        "density_chart": curves.density(fit, study, axis),
        "hazard_chart": curves.hazard(fit, study, axis),
    }
    return context | (_observed(fit, study, gamma / 100, axis) if study["empirical"] else {})


def _residual(fit: LifeFit, gamma: float, age: float, axis: Axis) -> dict[str, Any]:
    if fit.distribution.p(age) < 1e-9:
        return {"age": axis.amount(age)}
    p, lower, upper = (percent(float(value), 1) for value in fit.p(age))
    return {
        "age": axis.amount(age),
        "p": {"value": p, "bounds": f"{lower}–{upper}"},
        "mean": axis.estimate(fit.mean_life(age)),
        "gamma": axis.estimate(fit.gamma_life(gamma, age)),
    }


def _observed(fit: LifeFit, study: Study, gamma: float, axis: Axis) -> dict[str, Any]:
    smoothing = logistic_smoothing(*(np.array(study["empirical"][key], float) for key in ("x", "p")))
    longest = study["empirical"]["x"][-1]
    far = fit.law != "exponential" and fit.distribution.mean_life() > 2 * longest
    moments, normal = study["histogram"], study["laws"]["normal"]["regression"]
    return {
        "longest_seen": far and axis.amount(longest),
        "laws": _law_rows(study, fit.law, gamma, axis),
        "laws_chart": curves.all_laws(fit, study, smoothing, axis),
        "paper_chart": curves.probability_plot(fit, study, axis),
        "histogram_chart": curves.histogram(study, axis),
        "moments": {
            "mean": axis.amount(moments["mean"]),
            "deviation": moments["deviation"] is not None and axis.amount(moments["deviation"]),
            "variation": figure(moments["variation"], 2),
        },
        "smoothing": smoothing
        and {
            "start": rough(smoothing.start),
            "end": rough(round(smoothing.end, 4)),
            "middle": axis.amount(smoothing.middle),
            "width": axis.amount(smoothing.width),
        },
        "below_zero": normal and percent(Normal(**normal["parameters"]).share_cut_off, 1),
    }


def _law_rows(study: Study, chosen: str, gamma: float, axis: Axis) -> list[dict[str, Any]]:
    scores = {name: law["aicc"] for name, law in study["laws"].items() if law["aicc"] is not None}
    scores.pop("uniform", None)
    rows = []
    for name, law in study["laws"].items():
        row: dict[str, Any] = {"label": law_label(name), "chosen": name == chosen}
        if law["fit"]:
            fit = LifeFit(**law["fit"])
            row |= {
                "parameters": axis.parameters(name, fit.parameters, fit.bounds),
                "mean": axis.estimate(fit.mean_life()),
                "gamma_life": axis.estimate(fit.gamma_life(gamma)),
                "log_likelihood": fit.log_likelihood,
                "behind": scores[name] - min(scores.values()) if name in scores else None,
            }
        else:
            row["refusal"] = REFUSALS[law["refusal"]]
        if regression := law["regression"]:
            row |= {"by_ranks": axis.parameters(name, regression["parameters"]), "r": regression["r"]}
        rows.append(row)
    return rows
