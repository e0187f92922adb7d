"""Call fertifit through the client of openapi-python-client. The rates are made up."""

import sys

from fertifit_client import Client, models
from fertifit_client.api.default import (
    compare,
    evaluate,
    fit,
    fit_batch,
    project_births,
    split_batch,
)

client = Client(base_url=sys.argv[1])
rates = [0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007]
ages = range(15, 50, 5)
rows = [models.Row(age=age, width=5, rate=rate) for age, rate in zip(ages, rates, strict=True)]
schedule = models.Schedule(rows=rows)

request = models.FitRequest(schedule=schedule, model=models.FitRequestModelType0.HADWIGER)
fitted = fit.sync(client=client, body=request)
print("tfr:", next(each.value for each in fitted.indicators if each.name == "tfr"))

smoothed = fit.sync(client=client, body=models.FitRequest(schedule=schedule, estimator=None))
print("default:", smoothed.model)
best = models.FitRequest(schedule=schedule, model=models.FitRequestModelType0.BEST_PARAMETRIC)
print("best formula:", fit.sync(client=client, body=best).model)

curve = evaluate.sync(
    client=client,
    body=models.EvaluateRequest(
        model=models.EvaluateRequestModel.HADWIGER,
        parameters=[models.ParameterValue(name=p.name, value=p.value) for p in fitted.parameters],
        rows=[models.AgeGroup(age=30)],
    ),
)
print("rate at 30:", curve.rows[0].rate)

verdict = compare.sync(client=client, body=models.CompareRequest(schedule=schedule))
print("recommended:", verdict.recommended)

north = models.Schedule(rows=rows, keys=[models.Key(name="region", value="North")])
fits = fit_batch.sync(client=client, body=models.FitBatchRequest(schedules=[north])).results
splits = split_batch.sync(client=client, body=models.SplitBatchRequest(schedules=[north])).results
print("keys:", fits[0].fit.keys[0].value, splits[0].split.keys[0].value)

women = [models.PopulationRow(year=2030, age=age, width=5, women=100_000) for age in ages]
projection = project_births.sync(
    client=client, body=models.ProjectBirthsRequest(base=schedule, population=women)
)
print("births:", projection.years[0].births)

rows[2].rate = -0.1
problem = fit.sync(client=client, body=request)
print("error:", problem.status, problem.errors[0].pointer)
