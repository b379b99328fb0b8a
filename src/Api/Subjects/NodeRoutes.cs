using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Subjects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Subjects;

internal static class NodeRoutes
{
    public static void MapNodes(this RouteGroupBuilder subject) => subject.MapDelete("/nodes/{node}", RetireAsync)
        .Named("RetireNode", "Say that a silent sensor is no longer worn, which ends its alerts")
        .WithDescription("If it sends again, it is back.");

    private static async Task<NoContent> RetireAsync(
        string id, string node, Caller caller, SubjectEditor editor, StatusStore statuses, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var status = await statuses.ReadAsync(subject.Key, cancellation);
        if (status?.Nodes.FirstOrDefault(heard => heard.Node == node) is not { } retiring)
        {
            throw ProblemException.NotFound("sensor");
        }

        var others = subject.RetiredNodes?.Where(retired => retired.Node != node) ?? [];
        subject.RetiredNodes = [.. others, new RetiredNode(node, retiring.MeasuredAt.ToDateTimeOffset())];
        caller.Audit(detail: node);
        await editor.SaveAsync(subject, cancellation);
        return TypedResults.NoContent();
    }
}
