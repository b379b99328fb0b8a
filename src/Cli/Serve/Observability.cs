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
        if (!Enum.TryParse<LogEventLevel>(builder.Configuration["Log:Level"] ?? "Information", ignoreCase: true, out var level))
        {
            throw new InputException("Log:Level must be Debug, Information, Warning, Error or Fatal.");
        }

        var frameworkLevel = level > LogEventLevel.Warning ? level : LogEventLevel.Warning;
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(frameworkLevel)
            .MinimumLevel.Override("BsnCloud", level)
            .MinimumLevel.Override("BsnCloud.Api.Access.KeyAuthentication", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.AspNetCore.DataProtection", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting.Internal.Host", LogEventLevel.Fatal);
        if ("json".Equals(builder.Configuration["Log:Format"], StringComparison.OrdinalIgnoreCase))
        {
            log.WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose);
        }
        else
        {
            log.WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose);
        }

        builder.Services.AddSerilog(log.CreateLogger(), dispose: true);
    }

    /// <summary>Nothing is collected or sent unless the operator names a collector.</summary>
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        AddTelemetryVariables(builder.Configuration);
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            return;
        }

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("bsn").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter("BsnCloud.*", "System.Runtime").AddAspNetCoreInstrumentation())
            .WithTracing(traces => traces.AddSource("BsnCloud.*", "MassTransit").AddAspNetCoreInstrumentation())
            .UseOtlpExporter();
    }

    /// <summary>OpenTelemetry's standard variables count without the prefix BSN_, where no key of the same name is set.</summary>
    private static void AddTelemetryVariables(ConfigurationManager configuration)
    {
        var variables = new Dictionary<string, string?>();
        foreach (var name in Environment.GetEnvironmentVariables().Keys.OfType<string>())
        {
            if (name.StartsWith("OTEL_", StringComparison.Ordinal) && configuration[name] is null)
            {
                variables[name] = Environment.GetEnvironmentVariable(name);
            }
        }

        configuration.AddInMemoryCollection(variables);
    }
}
