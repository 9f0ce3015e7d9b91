"""Runs recipe.py, a block of docs/models.md, on train.csv, and saves the fit's own prediction for each row."""

import runpy
from typing import Any

import numpy
import pandas
import statsmodels.formula.api
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler


def main() -> None:
    train = pandas.read_csv("train.csv")
    given: dict[str, Any] = {"train": train, "numpy": numpy, "pandas": pandas, "statsmodels": statsmodels}
    for part in (LogisticRegression, make_pipeline, PolynomialFeatures, StandardScaler):
        given[part.__name__] = part
    made = runpy.run_path("recipe.py", given)
    predictions = made["fit"].predict(train) if "fit" in made else made["pipeline"].predict_proba(made["X"])[:, 1]
    numpy.savetxt("predictions.txt", predictions)


if __name__ == "__main__":
    main()
