// Call fertifit through the Java client of openapi-generator. The rates are made up.
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.DefaultApi;
import org.openapitools.client.model.*;

public class Example {
    public static void main(String[] arguments) throws Exception {
        var client = new ApiClient();
        client.updateBaseUri(arguments[0]);
        var api = new DefaultApi(client);

        double[] rates = {0.021, 0.067, 0.104, 0.096, 0.047, 0.011, 0.0007};
        var schedule = new Schedule();
        for (int index = 0; index < rates.length; index++) {
            schedule.addRowsItem(new Row().age(15 + 5 * index).width(5).rate(rates[index]));
        }

        var request = new FitRequest().schedule(schedule).model(FitRequest.ModelEnum.HADWIGER);
        var fitted = api.fit(request);
        var tfr = fitted.getIndicators().stream().filter(each -> each.getName().equals("tfr"));
        System.out.println("tfr: " + tfr.findFirst().orElseThrow().getValue());

        var smoothed = new FitRequest().schedule(schedule).estimator(null);
        System.out.println("default: " + api.fit(smoothed).getModel());
        var best = new FitRequest().schedule(schedule).model(FitRequest.ModelEnum.BEST_PARAMETRIC);
        System.out.println("best formula: " + api.fit(best).getModel());

        var curve = new EvaluateRequest().model(EvaluateRequest.ModelEnum.HADWIGER);
        for (var each : fitted.getParameters()) {
            curve.addParametersItem(new ParameterValue().name(each.getName()).value(each.getValue()));
        }
        curve.addRowsItem(new AgeGroup().age(30));
        System.out.println("rate at 30: " + api.evaluate(curve).getRows().get(0).getRate());

        var verdict = api.compare(new CompareRequest().schedule(schedule));
        System.out.println("recommended: " + verdict.getRecommended());

        var north = new Schedule().rows(schedule.getRows());
        north.addKeysItem(new Key().name("region").value("North"));
        var fits = api.fitBatch(new FitBatchRequest().addSchedulesItem(north)).getResults();
        var splits = api.splitBatch(new SplitBatchRequest().addSchedulesItem(north)).getResults();
        System.out.println("keys: " + fits.get(0).getFit().getKeys().get(0).getValue()
            + " " + splits.get(0).getSplit().getKeys().get(0).getValue());

        var projection = new ProjectBirthsRequest().base(schedule);
        for (var row : schedule.getRows()) {
            projection.addPopulationItem(
                new PopulationRow().year(2030).age(row.getAge()).width(5).women(100_000.0));
        }
        System.out.println("births: " + api.projectBirths(projection).getYears().get(0).getBirths());

        schedule.getRows().get(2).setRate(-0.1);
        try {
            api.fit(request);
        } catch (ApiException refusal) {
            var problem = client.getObjectMapper().readValue(refusal.getResponseBody(), Problem.class);
            var pointer = problem.getErrors().get(0).getPointer();
            System.out.println("error: " + problem.getStatus() + " " + pointer);
        }
    }
}
