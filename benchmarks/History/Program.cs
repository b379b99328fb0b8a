using BsnCloud.Api;
using BsnCloud.HistoryBenchmark;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

// With no argument it uses SQLite in a temporary folder; with one, the empty PostgreSQL database that it names.
var clock = TimeProvider.System;
var folder = Directory.CreateTempSubdirectory("bsn-history-");
try
{
    await using var database = await Database.OpenAsync(folder.FullName, args.FirstOrDefault(), clock);
    var year = await SimulatedYear.AdmitAsync(database, clock);

    var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
    builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
    builder.Services.AddRouting();
    builder.Services.AddBsnStorage(database, builder.Configuration);
    builder.Services.AddBsnMessaging(null, storeId: "", wantsStatuses: true);
    builder.Services.AddBsnApi(builder.Configuration);
    await using var app = builder.Build().UseBsnApi();
    await app.StartAsync();

    using var probe = new Probe(new Uri(app.Urls.Single()), year.Key, clock);
    await new HistoryQueries(year, probe).RunAsync();
    await app.StopAsync();
}
finally
{
    folder.Delete(recursive: true);
}
