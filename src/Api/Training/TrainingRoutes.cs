using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Training;

/// <summary>A person's own model: the labels that it learns from, the jobs that make it, and its versions.</summary>
internal static class TrainingRoutes
{
    public static void MapTraining(this RouteGroupBuilder api)
    {
        var subject = api.MapGroup("/subjects/{id}").WithTags("Training");
        subject.MapLabels();
        subject.MapJobs();
        subject.MapModels();
    }
}
