using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using Microsoft.AspNetCore.Builder;

namespace BsnCloud.Cli.Demo;

internal sealed record StageRequest(string? Event, string? Subject = null);

internal sealed record Staged(string Subject);

internal static class StageRoute
{
    /// <summary>It only changes what a simulated person does. The alert has to come through the pipeline like any other.</summary>
    public static void MapStage(this WebApplication app, DemoWard ward) =>
        app.MapPost("/api/v1/demo/stage", (StageRequest request) => new Staged(ward.Stage(request.Event, request.Subject)))
            .RequireAuthorization(Policies.Care)
            .Named("StageEvent", "Make a simulated resident fall, leave their bed, or lose their sensors");
}
