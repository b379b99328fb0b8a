using System.Text.Json.Serialization;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using BsnCloud.Api.Subjects;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage;
using BsnCloud.Storage.Subjects;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Training;

internal sealed record ModelView(int Version, string Decoder, string Description, DateTimeOffset CreatedAt, bool Active);

/// <param name="Version">Null for the decoder's shipped model.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ModelChoice(int? Version);

internal static class ModelRoutes
{
    public static void MapModels(this RouteGroupBuilder subject)
    {
        subject.MapGet("/models", ListAsync).RequireAuthorization(Policies.Read)
            .Named("ListModels", "The versions of the subject's own models, newest first");
        subject.MapGet("/models/{version:int}", DownloadAsync)
            .Named("GetModel", "A model's file, for a gateway that decodes or runs in edge mode");
        subject.MapPut("/model", ChooseAsync).Named("ChooseModel", "Use a version, with its decoder, or go back to the shipped model");
        subject.MapGet("/tilt-table", GetTableAsync).RequireAuthorization(Policies.Read)
            .Named("GetTiltTable", "The tables of the tilt-table decoder");
        subject.MapPut("/tilt-table", SetTableAsync).Named("SetTiltTable", "Store new tables as a model version, and decode with them");
    }

    private static async Task<Page<ModelView>> ListAsync(string id, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var models = await db.SubjectModels
            .Where(model => model.SubjectKey == subject.Key)
            .OrderByDescending(model => model.Version)
            .Select(model => new ModelView(
                model.Version,
                model.Decoder,
                model.Description,
                model.CreatedAt,
                model.Version == subject.ModelVersion && model.Decoder == subject.Decoder))
            .ToListAsync(cancellation);
        return new Page<ModelView>(models, Next: null);
    }

    private static async Task<FileContentHttpResult> DownloadAsync(
        string id, int version, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        var model = await FindAsync(db, subject.Key, version, cancellation);
        return TypedResults.Bytes(model.Data, "application/json");
    }

    private static async Task<SubjectView> ChooseAsync(
        string id, ModelChoice choice, Caller caller, BsnDb db, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        if (choice.Version is { } version)
        {
            var model = await FindAsync(db, subject.Key, version, cancellation);
            subject.Decoder = model.Decoder;
        }

        subject.ModelVersion = choice.Version;
        caller.Audit(detail: $"{subject.Decoder} {choice.Version}");
        return await editor.SaveAsync(subject, cancellation);
    }

    private static async Task<TiltTable> GetTableAsync(string id, Caller caller, BsnDb db, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        if (subject.ModelVersion is not { } version)
        {
            return TiltTable.Default;
        }

        var own = await FindAsync(db, subject.Key, version, cancellation);
        return own.Decoder == DecoderName.TiltTable ? TiltTable.Read(own.Data) : TiltTable.Default;
    }

    private static async Task<TiltTable> SetTableAsync(
        string id, TiltTable table, Caller caller, BsnDb db, SubjectEditor editor, CancellationToken cancellation)
    {
        var subject = await caller.FindSubjectAsync(id, cancellation);
        subject.Decoder = DecoderName.TiltTable;
        var data = table.Checked().ToBytes();
        await db.AddModelAsync(subject, data, $"A posture table of {table.Postures.Count} rows", editor.Now, cancellation);
        await editor.SaveAsync(subject, cancellation);
        return table;
    }

    private static async Task<SubjectModel> FindAsync(BsnDb db, int subjectKey, int version, CancellationToken cancellation)
    {
        var found = await db.SubjectModels.AsNoTracking()
            .FirstOrDefaultAsync(model => model.SubjectKey == subjectKey && model.Version == version, cancellation);
        return found ?? throw ProblemException.NotFound("model");
    }
}
