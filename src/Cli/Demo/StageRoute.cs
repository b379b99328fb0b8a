using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Simulation.Demo;
using Microsoft.AspNetCore.Builder;

namespace BsnCloud.Cli.Demo;

internal sealed record StageRequest(string? Event, string? Subject = null);

internal sealed record Staged(string Subject);

internal static class StageRoute
{
    /// <summary>It only changes what a simulated person does. The alert has to come through the pipeline like any other.</summary>
    public static void MapStage(this WebApplication app, DemoWard ward) =>
        app.MapPost("/api/v1/demo/stage", (StageRequest request) => new Staged(Stage(ward, request)))
            .RequireAuthorization(Policies.Care)
            .Named("StageEvent", "Make a simulated resident fall, leave their bed, or lose their sensors");

    private static string Stage(DemoWard ward, StageRequest request) =>
        ward.Stage(request.Event, request.Subject) ?? throw ProblemException.NotFound("simulated resident");
}
