using System.Globalization;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace BsnCloud.Cli.Serve;

internal static class Observability
{
    /// <summary>
    /// Logs go to standard error. Frameworks are kept quiet: their lower levels print addresses, which may hold names and keys.
    /// </summary>
    public static void AddLogs(this WebApplicationBuilder builder)
    {
        var level = Enum.TryParse<LogEventLevel>(builder.Configuration["Log:Level"] ?? "Information", ignoreCase: true, out var chosen)
            ? chosen
            : throw new InputException("Log:Level must be Debug, Information, Warning, Error or Fatal.");
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(level > LogEventLevel.Warning ? level : LogEventLevel.Warning)
            .MinimumLevel.Override("BsnCloud", level)
            .MinimumLevel.Override("BsnCloud.Api.Access.KeyAuthentication", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.AspNetCore.DataProtection", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting.Internal.Host", LogEventLevel.Fatal);
        log = "json".Equals(builder.Configuration["Log:Format"], StringComparison.OrdinalIgnoreCase)
            ? log.WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose)
            : log.WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose);
        builder.Services.AddSerilog(log.CreateLogger(), dispose: true);
    }

    /// <summary>Nothing is collected or sent unless the operator names a collector.</summary>
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        const string endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Keys.OfType<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal) && builder.Configuration[name] is null)
            .ToDictionary(name => name, string? (name) => Environment.GetEnvironmentVariable(name)));
        if (!string.IsNullOrEmpty(builder.Configuration[endpoint]))
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("bsn").AddEnvironmentVariableDetector())
                .WithMetrics(metrics => metrics.AddMeter("BsnCloud.*", "System.Runtime").AddAspNetCoreInstrumentation())
                .WithTracing(traces => traces.AddSource("BsnCloud.*", "MassTransit").AddAspNetCoreInstrumentation())
                .UseOtlpExporter();
        }
    }
}
