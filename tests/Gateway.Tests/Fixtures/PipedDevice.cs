using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Inputs.Formats;

namespace BsnCloud.Gateway.Tests.Fixtures;

/// <summary>Feeds text to an input's format at given times, and notes when each frame came out.</summary>
internal sealed class PipedDevice
{
    public const long Noon = 1_797_854_400_000;

    private const int FlushAfterMs = 950;

    private readonly IStreamFormat format;
    private long nowMs;

    public PipedDevice(InputSettings input) => format = InputCatalog.FormatOf(input, () => TimeSpan.Zero, Harvest);

    public static InputSettings Stdin { get; } = new() { Stdin = true, Subject = "a" };

    public Harvest Harvest { get; } = new();

    public List<Frame> Frames => Harvest.Frames.ConvertAll(dated => dated.Frame);

    /// <summary>For each frame, how long after its end it came out.</summary>
    public List<long> AgesMs { get; } = [];

    /// <summary>Between each frame's end and the next one's start.</summary>
    public List<long> SeamsMs => [.. Frames.Zip(Frames.Skip(1), (frame, next) => next.Start.MsSince(frame.End))];

    /// <summary>Nothing overtakes what was sent before it.</summary>
    public void Send(double atMs, string text)
    {
        if (atMs - nowMs > FlushAfterMs)
        {
            nowMs += FlushAfterMs;
            Flush();
        }

        nowMs = Math.Max(nowMs, (long)atMs);
        format.Feed(Encoding.UTF8.GetBytes(text), new ReceivedTime(Noon + nowMs));
        NoteAges();
    }

    public void Flush()
    {
        format.Flush();
        NoteAges();
    }

    private void NoteAges()
    {
        while (AgesMs.Count < Harvest.Frames.Count)
        {
            AgesMs.Add(Noon + nowMs - Harvest.Frames[AgesMs.Count].Frame.End.UnixMs);
        }
    }
}
