using BsnCloud.Domain.Subjects;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Training;

/// <summary>Somebody's word on what a subject did from one moment to another.</summary>
public sealed record PostureLabel(Guid Id, int SubjectKey, DateTimeOffset Start, DateTimeOffset End, string Posture, string By);

/// <summary>Work over a subject's stored frames, which a worker takes up.</summary>
public sealed class TrainingJob
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required int SubjectKey { get; init; }

    /// <summary>One of <see cref="JobKind"/>.</summary>
    public required string Kind { get; init; }

    public required string Decoder { get; init; }

    public required DateTimeOffset From { get; init; }

    public required DateTimeOffset To { get; init; }

    /// <summary>The decoder's one parameter: M for <c>multimodal-hmm</c>, the group for <c>threshold</c>, k for <c>wavelet</c>.</summary>
    public int? Parameter { get; init; }

    /// <summary>One of <see cref="JobState"/>.</summary>
    public string State { get; set; } = JobState.Queued;

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? StartedAt { get; set; }

    /// <summary>What was done, or why it failed.</summary>
    public string? Result { get; set; }

    public int? ModelVersion { get; set; }
}

public static class JobKind
{
    /// <summary>Fits the decoder to the labels in the range.</summary>
    public const string Train = "train";

    /// <summary>Baum-Welch, without labels.</summary>
    public const string SelfCalibrate = "self_calibrate";

    /// <summary>Decodes the range offline, and replaces its history.</summary>
    public const string Decode = "decode";
}

public static class JobState
{
    public const string Queued = "queued";
    public const string Running = "running";
    public const string Done = "done";
    public const string Failed = "failed";
}

internal sealed class TrainingMapping : IEntityTypeConfiguration<PostureLabel>, IEntityTypeConfiguration<TrainingJob>
{
    public void Configure(EntityTypeBuilder<PostureLabel> builder)
    {
        builder.ToTable("posture_labels").HasIndex(label => new { label.SubjectKey, label.Start });
        builder.HasOne<Subject>().WithMany().HasForeignKey(label => label.SubjectKey);
    }

    public void Configure(EntityTypeBuilder<TrainingJob> builder)
    {
        builder.ToTable("training_jobs").HasIndex(job => job.State);
        builder.HasOne<Subject>().WithMany().HasForeignKey(job => job.SubjectKey);
    }
}
