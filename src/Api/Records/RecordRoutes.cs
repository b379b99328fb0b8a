using System.ComponentModel;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Live;
using BsnCloud.Storage;
using BsnCloud.Storage.Subjects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Records;

/// <summary>A subject's whole record: handing it over, and erasing it.</summary>
internal static class RecordRoutes
{
    private const string Zip = "application/zip";

    public static void AddRecords(this IServiceCollection services) =>
        services.AddScoped<RecordExport>().AddSingleton<SubjectEraser>().AddHostedService<ErasureSweep>();

    public static void MapRecords(this RouteGroupBuilder api)
    {
        var subject = api.MapGroup("/subjects/{id}").WithTags("Subjects");
        subject.MapGet("/export", ExportAsync).Produces<Stream>(contentType: Zip)
            .Named("ExportSubject", "Everything stored of a person, as a ZIP file");
        subject.MapDelete("", EraseAsync).Named("EraseSubject", "Erase a person and all their data, for good")
            .WithDescription("Only the audit log's entries, which name the id, are kept.");
    }

    private static async Task<IResult> ExportAsync(
        string id,
        Caller caller,
        RecordExport export,
        HttpResponse response,
        [Description("false leaves out the raw signal, which is most of the size.")] bool? signal,
        CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);

        // ZipArchive closes an entry with a synchronous write, which the response's own stream refuses.
        var body = response.BodyWriter.AsStream(leaveOpen: true);
        return TypedResults.Stream(_ => export.WriteAsync(body, subject, withSignal: signal ?? true, cancellation), Zip, $"{id}.zip");
    }

    private static async Task<NoContent> EraseAsync(
        string id, Caller caller, BsnDb db, SubjectEraser eraser, Changes changes, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        await eraser.BeginAsync(db, subject, cancellation);
        changes.OfSubject(subject);
        await eraser.PurgeAsync(subject.Key, cancellation);
        return TypedResults.NoContent();
    }
}
