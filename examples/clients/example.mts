// Call fertifit with the types of openapi-typescript. The rates are made up.
import createClient from "openapi-fetch";
import type { paths } from "./fertifit.js";

const client = createClient<paths>({ baseUrl: process.argv[2] });
const rates = [0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007];
const rows = rates.map((rate, index) => ({ age: 15 + 5 * index, width: 5, rate }));
const schedule = { rows };

const fitted = (await client.POST("/fit", { body: { schedule, model: "hadwiger" } })).data!;
console.log("tfr:", fitted.indicators.find(({ name }) => name === "tfr")!.value);

const smoothed = await client.POST("/fit", { body: { schedule, estimator: null } });
console.log("default:", smoothed.data!.model);
const formula = await client.POST("/fit", { body: { schedule, model: "best_parametric" } });
console.log("best formula:", formula.data!.model);

const parameters = fitted.parameters.map(({ name, value }) => ({ name, value: value! }));
const curve = await client.POST("/evaluate", {
  body: { model: "hadwiger", parameters, rows: [{ age: 30 }] },
});
console.log("rate at 30:", curve.data!.rows[0].rate);

const verdict = await client.POST("/compare", { body: { schedule } });
console.log("recommended:", verdict.data!.recommended);

const schedules = [{ rows, keys: [{ name: "region", value: "North" }] }];
const fits = (await client.POST("/fit-batch", { body: { schedules } })).data!.results;
const splits = (await client.POST("/split-batch", { body: { schedules } })).data!.results;
console.log("keys:", fits[0].fit!.keys[0].value, splits[0].split!.keys[0].value);

const population = rows.map(({ age, width }) => ({ year: 2030, age, width, women: 100_000 }));
const projection = await client.POST("/project-births", { body: { base: schedule, population } });
console.log("births:", projection.data!.years[0].births);

rows[2].rate = -0.1;
const { error } = await client.POST("/fit", { body: { schedule, model: "hadwiger" } });
console.log("error:", `${error!.status} ${error!.errors[0].pointer}`);
