using BsnCloud.Api;
using BsnCloud.HistoryBenchmark;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

// With no argument it uses SQLite in a temporary folder; with one, the empty PostgreSQL database that it names.
var folder = Directory.CreateTempSubdirectory("bsn-history-");
try
{
    await using var database = await Database.OpenAsync(folder.FullName, args.FirstOrDefault(), TimeProvider.System);
    var ward = await SimulatedYear.AdmitAsync(database);

    var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
    builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
    builder.Services.AddRouting().AddBsnStorage(database, builder.Configuration).AddBsnMessaging(null, storeId: "", wantsStatuses: true)
        .AddBsnApi(builder.Configuration);
    await using var app = builder.Build().UseBsnApi();
    await app.StartAsync();
    using var probe = new Probe(new Uri(app.Urls.Single()), ward.Key);

    const int Tenth = SimulatedYear.Days / 10;
    var random = new Random(1);
    string Postures(
        int subject, int daysAgo) => $"s{subject}/postures?from={SimulatedYear.Date(daysAgo)}&to={SimulatedYear.Date(daysAgo - 1)}";
    string Week(int subject) => $"s{subject}/summary?period=week&date={SimulatedYear.Date(7 + subject)}";
    string Year(int subject) => $"s{subject}/summaries?from={SimulatedYear.Date(SimulatedYear.Days)}&to={SimulatedYear.Date(1)}";
    IEnumerable<string> AnyDays(int count, int days) =>
        Enumerable.Range(0, count).Select(_ => Postures(random.Next(SimulatedYear.Subjects), 1 + random.Next(days)));

    await ward.RecordAsync(fromDaysAgo: Tenth, toDaysAgo: 1);
    await probe.WarmUpAsync([.. AnyDays(2000, Tenth), .. Enumerable.Repeat(Week(0), 200), .. Enumerable.Repeat(Year(0), 40)]);
    await probe.TimeAsync("A day's postures, with a tenth of the history", AnyDays(1000, Tenth));

    await ward.RecordAsync(fromDaysAgo: SimulatedYear.Days, toDaysAgo: Tenth + 1);
    await probe.WarmUpAsync(AnyDays(2000, Tenth));
    await probe.TimeAsync("A day of that tenth, with all the history", AnyDays(1000, Tenth));
    await probe.TimeAsync("Any day's postures", AnyDays(1000, SimulatedYear.Days));

    // The service counts each day after its midnight. A first read is what follows an import or a change of time zone.
    var (weeks, years) = (Enumerable.Range(1, 150).Select(Week).ToList(), Enumerable.Range(160, 40).Select(Year).ToList());
    await probe.TimeAsync("A week's summary, no day counted before", weeks);
    await probe.TimeAsync("A week's summary", [.. weeks, .. weeks]);
    await probe.TimeAsync("A year's daily summaries, no day counted before", years);
    await probe.TimeAsync("A year's daily summaries", [.. years, .. years, .. years]);

    await probe.WeighAsync("Export of a tenth of a year", $"s1/postures.csv?from={SimulatedYear.Date(Tenth)}");
    await probe.WeighAsync("Export of a year", "s1/postures.csv");
    await app.StopAsync();
}
finally
{
    folder.Delete(recursive: true);
}
