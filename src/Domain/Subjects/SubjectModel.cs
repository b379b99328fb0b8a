namespace BsnCloud.Domain.Subjects;

/// <summary>One version of a person's own model. It counts only while the subject uses the decoder that it was made for.</summary>
public sealed class SubjectModel
{
    public required int SubjectKey { get; init; }

    public required int Version { get; init; }

    public required string Decoder { get; init; }

    public required byte[] Data { get; init; }

    public required string Description { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }
}
