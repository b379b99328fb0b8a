using BsnCloud.Domain.Subjects;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Subjects;

public static class ModelStore
{
    /// <summary>Adds the next version of a tracked subject's own model and puts it in use. The caller saves.</summary>
    public static async Task<int> AddModelAsync(
        this BsnDb db, Subject subject, byte[] data, string description, DateTimeOffset now, CancellationToken cancellation)
    {
        var models = db.SubjectModels.Where(model => model.SubjectKey == subject.Key);
        var newest = await models.MaxAsync(model => (int?)model.Version, cancellation) ?? 0;
        var version = newest + 1;
        db.Add(new SubjectModel
        {
            SubjectKey = subject.Key,
            Version = version,
            Decoder = subject.Decoder,
            Data = data,
            Description = description,
            CreatedAt = now,
        });
        subject.ModelVersion = version;
        return version;
    }
}
