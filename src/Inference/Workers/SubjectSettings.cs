using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Subjects;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;
using BsnCloud.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>Turns a subject's stored choices into a recognizer's settings.</summary>
internal sealed partial class SubjectSettings(Database database, ILogger<SubjectSettings> logger)
{
    /// <summary>Settings that cannot be used give the default decoder: falls must be found whatever else is wrong.</summary>
    public async ValueTask<DecoderSetup> OfAsync(Subject subject, CancellationToken cancellation)
    {
        var settings = new RecognizerSettings { Decoder = subject.Decoder, Layout = new BodyLayout(subject.Mounting, subject.Nodes) };
        if (subject.ModelVersion is { } version)
        {
            await using var db = database.Open();
            var own = db.SubjectModels.Where(model =>
                model.SubjectKey == subject.Key && model.Version == version && model.Decoder == subject.Decoder);
            settings = settings with { Model = await own.Select(model => model.Data).FirstOrDefaultAsync(cancellation) };
        }

        try
        {
            _ = subject.Nodes.Select(node => node.Mounting).Append(subject.Mounting).OfType<string>().Select(Mounting.Parse).ToList();
            _ = settings.Model is null && Domain.Postures.DecoderName.All.Contains(subject.Decoder) ? null : new Recognizer(settings);
            var nodes = string.Join('\n', subject.Nodes.Select(node => $"{node.Node}\t{node.Placement}\t{node.Mounting}"));
            return new DecoderSetup(
                settings, $"{subject.Decoder}\n{(settings.Model is null ? null : subject.ModelVersion)}\n{subject.Mounting}\n{nodes}");
        }
        catch (InputException failure)
        {
            LogUnusable(subject.Key, failure.Message);
            var layout = new BodyLayout("auto", [.. subject.Nodes.Select(node => node with { Mounting = null })]);
            return new DecoderSetup(new RecognizerSettings { Layout = layout }, $"fallback {subject.UpdatedAt.ToUnixTimeMilliseconds()}");
        }
    }

    [LoggerMessage(400, LogLevel.Error, "The settings of subject {SubjectKey} cannot be used, so the default decoder runs: {Cause}")]
    private partial void LogUnusable(int subjectKey, string cause);
}
