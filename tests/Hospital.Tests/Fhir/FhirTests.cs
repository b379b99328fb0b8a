using System.Net;
using BsnCloud.Tests.Support.Api;
using Firely.Fhir.Validation;
using Hl7.Fhir.Model;
using Hl7.Fhir.Rest;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;
using static BsnCloud.Tests.Support.Api.Seed;
using Task = System.Threading.Tasks.Task;

namespace BsnCloud.Hospital.Tests.Fhir;

public sealed class FhirTests
{
    private const string Mrn = "https://hospital.example/mrn";
    private static readonly long Midnight = Ms("2025-06-02T00:00:00+02:00");

    [Fact]
    public async Task Every_kind_of_answer_is_valid_against_the_base_specification()
    {
        await using var host = await ApiHost.StartAsync();
        using var fhir = await FillAsync(host);
        var specification = new CachedResolver(ZipSource.CreateValidationSource());
        var validator = new Validator(specification, new LocalTerminologyService(specification));
        var refusal = await Assert.ThrowsAsync<FhirOperationException>(() => fhir.ReadAsync<Patient>("Patient/none"));

        Resource?[] answers =
        [
            await fhir.CapabilityStatementAsync(), await fhir.SearchAsync<Patient>(), await fhir.SearchAsync<Device>(),
            await fhir.SearchAsync<Observation>(), await fhir.SearchAsync<Observation>(["code=none"]), refusal.Outcome,
        ];

        Assert.Equal(HttpStatusCode.NotFound, refusal.Status);
        Assert.All(
            answers, answer => Assert.True(validator.Validate(answer!) is { Success: true }, validator.Validate(answer!).ToString()));
        Assert.False(validator.Validate(new Observation()).Success);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.Timescale)]
    public async Task Searches_find_whole_observations_with_the_ids_that_read_and_paging_give(Store store)
    {
        await using var host = await ApiHost.StartAsync(store);
        using var fhir = await FillAsync(host);
        var patient = Assert.Single(await AllAsync<Patient>(fhir, $"identifier={Mrn}|47\\,11"));
        var all = await AllAsync<Observation>(fhir, $"patient=Patient/{patient.Id}");
        Assert.Equal(
            ["position", "steps", "position", "steps", "activity", "fall"], all.Select(observation => observation.Id!.Split('.')[1]));

        (string[] Criteria, int[] Expected)[] searches =
        [
            (["_count=1"], [0, 1, 2, 3, 4, 5]),
            (["code=http://loinc.org|8361-8"], [0, 2]),
            (["code=41950-7,1912002", "category=activity"], [1, 3, 5]),
            (["code=http://snomed.info/sct|8361-8"], []),
            (["category=vital-signs"], []),
            (["date=2025-06-03"], [3, 4, 5]),
            (["date=2025-06", "code=41950-7"], [1, 3]),
            (["date=ge2025-06-03T03:00:00Z", "date=lt2025-06-03T05:30"], [2, 3]),
            (["date=sa2025-06-02"], [3, 4, 5]),
            (["date=eb2025-06-03"], [0, 1]),
            ([$"_id={all[5].Id},{all[2].Id}"], [2, 5]),
            ([$"identifier=urn:bsncloud:observation|{all[3].Id}"], [3]),
        ];
        foreach (var (criteria, expected) in searches)
        {
            var found = await AllAsync<Observation>(fhir, [$"patient.identifier={Mrn}|", .. criteria]);
            Assert.Equal(
                $"{criteria[0]} {string.Join(' ', expected.Select(i => all[i].Id))}",
                $"{criteria[0]} {string.Join(' ', found.Select(one => one.Id))}");
        }

        foreach (var observation in all)
        {
            Assert.True(observation.IsExactly((await fhir.ReadAsync<Observation>($"Observation/{observation.Id}"))!));
        }

        Assert.Equal(840, ((Quantity)all[3].Value!).Value);
        Assert.Equal("40199007", ((CodeableConcept)all[2].Value!).Coding[0].Code);
        Assert.Equal(8, (await AllAsync<Observation>(fhir, "_count=3")).DistinctBy(observation => observation.Id).Count());
        Assert.Equal(2, (await AllAsync<Device>(fhir, "patient=ada", "_count=1")).Count);
    }

    [Fact]
    public async Task A_verdict_sets_a_falls_status()
    {
        await using var host = await ApiHost.StartAsync();
        using var fhir = await FillAsync(host);
        var fall = Assert.Single(await AllAsync<Observation>(fhir, "code=1912002"));

        await host.Admin.PostAsync(
            $"alerts/{(await host.Admin.ItemsAsync("alerts"))[0].Text("id")}/resolve", new { outcome = "false_alarm" });

        Assert.Equal(ObservationStatus.Preliminary, fall.Status);
        Assert.Equal(ObservationStatus.EnteredInError, (await fhir.ReadAsync<Observation>($"Observation/{fall.Id}"))!.Status);
    }

    [Fact]
    public async Task Each_declared_parameter_filters_and_what_is_not_declared_is_refused()
    {
        await using var host = await ApiHost.StartAsync();
        using var fhir = await FillAsync(host);
        foreach (var resource in (await fhir.CapabilityStatementAsync())!.Rest[0].Resource)
        {
            foreach (var parameter in resource.SearchParam)
            {
                Assert.Equal(0, (await host.Admin.GetAsync($"/fhir/{resource.Type}?{parameter.Name}=1999")).Number("total"));
            }
        }

        (string Path, int Status)[] refused =
        [
            ("Patient?name=Ada", 400), ("Observation?date=June", 400), ("Observation?date=2025-13", 400), ("Observation?_count=1001", 400),
            ("Observation?_cursor=x", 400), ("Patient?_format=xml", 406),
            ("Encounter", 404), ("Observation/a-1.steps.999999999999999999", 404),
        ];
        foreach (var (path, status) in refused)
        {
            Assert.Equal("OperationOutcome", (await host.Admin.TryGetAsync($"/fhir/{path}")).Expect(status).Text("resourceType"));
        }

        Assert.Equal(
            "not-supported", (await host.Admin.SendAsync("POST", "/fhir/Patient", "{}")).Expect(405).List("issue")[0].Text("code"));
        host.Admin.Headers["Prefer"] = "handling=lenient";
        Assert.EndsWith("/fhir/Patient", (await host.Admin.GetAsync("/fhir/Patient?name=Ada")).List("link")[0].Text("url"));
    }

    private static async Task<FhirClient> FillAsync(ApiHost host)
    {
        var ada = await host.SubjectAsync("ada", timeZone: "Europe/Berlin");
        await host.Admin.PatchAsync("subjects/ada", new
        {
            identifiers = new[] { new { system = Mrn, value = "47,11" } },
            nodes = new[] { new { node = "imu 7", placement = "chest" }, new { node = "imu 8", placement = "left_thigh" } },
        });
        await host.PosturesAsync(
            ada, Midnight, ("sitting", Hour), ("not_worn", 19 * Hour), ("supine", 10 * Hour), ("walking", 10 * Minute));
        await host.StepsAsync(ada, Midnight + (30 * Hour), 840);
        await host.FallAsync(ada, Midnight + (31 * Hour));
        await host.PosturesAsync(await host.SubjectAsync("bob"), Midnight + (9 * Hour), ("brushing_teeth", Minute));
        var client = new FhirClient(new Uri(host.Address, "/fhir"));
        client.RequestHeaders!.Authorization = new("Bearer", (await host.KeyAsync("reader")).Key);
        return client;
    }

    private static async Task<List<T>> AllAsync<T>(FhirClient fhir, params string[] criteria)
        where T : Resource, new()
    {
        var found = new List<T>();
        for (var page = await fhir.SearchAsync<T>(criteria); page is not null; page = await fhir.ContinueAsync(page))
        {
            found.AddRange(page.Entry.Select(entry => (T)entry.Resource!));
        }

        return found;
    }
}
