using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Recognition;
using BsnCloud.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Decoding;

/// <summary>Turns a subject's stored choices into a recognizer's settings.</summary>
internal sealed partial class DecoderSetups(Database database, ILogger<DecoderSetups> logger)
{
    /// <summary>Settings that cannot be used give the default decoder: falls must be found whatever else is wrong.</summary>
    public async ValueTask<DecoderSetup> OfAsync(Subject subject, CancellationToken cancellation)
    {
        var settings = new RecognizerSettings
        {
            Decoder = subject.Decoder,
            Layout = new BodyLayout(subject.Mounting, subject.Nodes),
            Model = await OwnModelAsync(subject, cancellation),
        };
        try
        {
            ThrowIfUnusable(subject, settings);
            return new DecoderSetup(settings, Fingerprint(subject, hasOwnModel: settings.Model is not null));
        }
        catch (InputException failure)
        {
            LogUnusable(subject.Key, failure.Message);
            var layout = new BodyLayout("auto", [.. subject.Nodes.Select(node => node with { Mounting = null })]);
            return new DecoderSetup(new RecognizerSettings { Layout = layout }, $"fallback {subject.UpdatedAt.ToUnixTimeMilliseconds()}");
        }
    }

    private static void ThrowIfUnusable(Subject subject, RecognizerSettings settings)
    {
        foreach (var mounting in subject.Nodes.Select(node => node.Mounting).Append(subject.Mounting).OfType<string>())
        {
            Mounting.Parse(mounting);
        }

        // Making a recognizer is the test of a model or a decoder's name. It is too dear to do for everybody.
        if (settings.Model is not null || !DecoderName.All.Contains(subject.Decoder))
        {
            _ = new Recognizer(settings);
        }
    }

    /// <summary>Checkpoints hold this text, so its form is a stored format.</summary>
    private static string Fingerprint(Subject subject, bool hasOwnModel)
    {
        var modelVersion = hasOwnModel ? subject.ModelVersion : null;
        var nodes = string.Join('\n', subject.Nodes.Select(node => $"{node.Node}\t{node.Placement}\t{node.Mounting}"));
        return $"{subject.Decoder}\n{modelVersion}\n{subject.Mounting}\n{nodes}";
    }

    private async ValueTask<byte[]?> OwnModelAsync(Subject subject, CancellationToken cancellation)
    {
        if (subject.ModelVersion is not { } version)
        {
            return null;
        }

        await using var db = database.Open();
        return await db.SubjectModels
            .Where(model => model.SubjectKey == subject.Key && model.Version == version && model.Decoder == subject.Decoder)
            .Select(model => model.Data)
            .FirstOrDefaultAsync(cancellation);
    }

    [LoggerMessage(400, LogLevel.Error, "The settings of subject {SubjectKey} cannot be used, so the default decoder runs: {Cause}")]
    private partial void LogUnusable(int subjectKey, string cause);
}
