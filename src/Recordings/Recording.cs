using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recordings.Files;

namespace BsnCloud.Recordings;

/// <summary>An open file of samples. Each format has a subclass, which <see cref="RecordingFormats"/> picks.</summary>
public abstract class Recording : IDisposable
{
    private readonly RecordingFile file;

    private protected Recording(RecordingFile file) => this.file = file;

    /// <summary>What was detected, in one line.</summary>
    public abstract string Description { get; }

    public abstract IReadOnlyList<string> Nodes { get; }

    /// <summary>The file names no node, so its axes are probably the device's own and not the body's.</summary>
    public abstract bool IsVendorFile { get; }

    /// <summary>The rows read so far.</summary>
    public long Samples { get; private protected set; }

    /// <summary>The share of the file that has been read.</summary>
    public double Progress => file.Progress;

    /// <summary>Filled as the frames are read, when the options ask for it.</summary>
    public List<LabelledSpan> Labels { get; } = [];

    /// <exception cref="InputException">The message names the file, and where it can the line and column.</exception>
    public static Recording Open(string path, RecordingOptions? options = null)
    {
        var file = RecordingFile.Open(path);
        try
        {
            return RecordingFormats.ReaderOf(file, options ?? new RecordingOptions());
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads the file, once, as frames of about a second. The first sample is dated <paramref name="start"/>.</summary>
    public abstract IEnumerable<Frame> Frames(string subject = "", MeasuredTime start = default);

    public void Dispose()
    {
        file.Dispose();
        GC.SuppressFinalize(this);
    }
}
