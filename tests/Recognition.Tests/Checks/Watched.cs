using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Recognition.Tests.Checks;

/// <summary>What a recognizer made of one node's frames.</summary>
/// <param name="Faults">Each with the second in which it was told.</param>
/// <param name="Standing">The faults that had not ended with the last frame.</param>
internal sealed record Watched(Timeline Timeline, List<(NodeFault Fault, double Second)> Faults, IReadOnlyList<NodeFault> Standing)
{
    /// <param name="resumes">Whether it goes on from a checkpoint after every frame.</param>
    public static Watched Of(List<Frame> frames, bool resumes = false)
    {
        var node = frames[0].Nodes[0].Node;
        var timeline = new Timeline();
        var faults = new List<(NodeFault Fault, double Second)>();
        var pending = new List<Frame>();
        var recognizer = new Recognizer(new RecognizerSettings());
        foreach (var frame in frames)
        {
            pending.Add(frame);
            recognizer.Advance(pending, frame.End, timeline);
            var fresh = recognizer.FaultsOf(node).Except(faults.Select(told => told.Fault)).ToList();
            faults.AddRange(fresh.Select(fault => (fault, (frame.End - Acting.Start).TotalSeconds)));
            if (resumes)
            {
                var saved = StoredFormat.Write(recognizer, (writer, state) => state.Save(writer));
                recognizer = new Recognizer(new RecognizerSettings());
                recognizer.Restore(new BinaryReader(new MemoryStream(saved)));
            }
        }

        recognizer.Finish(pending, timeline);
        return new Watched(timeline, faults, recognizer.FaultsOf(node));
    }
}
