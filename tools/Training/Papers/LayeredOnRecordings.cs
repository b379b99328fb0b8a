using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>The layered HMM against its baseline, and what its edge mode saves, leaving one person out at a time.</summary>
internal sealed class LayeredOnRecordings
{
    /// <summary>An id of the usual length, because each frame carries it.</summary>
    private const string Subject = "bed-12";

    private readonly PostureScore layered = new("Layered");
    private readonly PostureScore singleLayer = new("Single layer");
    private readonly PostureScore retrained = new("Layered, bottom retrained on the person's first halves");
    private readonly PostureScore edge = new("Layered, edge mode");
    private long edgeBytes;
    private long rawBytes;
    private long sampleBytes;

    public static void Run(List<List<Trial>> people)
    {
        var experiment = new LayeredOnRecordings();
        var units = people.ConvertAll(trials => Bouts(trials, recording => recording).Observe().Units());
        for (var heldOut = 0; heldOut < people.Count; heldOut++)
        {
            var othersUnits = units.AllBut(heldOut).SelectMany(person => person).ToList();
            experiment.Score(people[heldOut], units[heldOut], othersUnits);
        }

        experiment.Report();
    }

    public static RecognizerSettings SettingsOf(LayeredModel model) => new() { Decoder = DecoderName.LayeredHmm, Model = model.ToBytes() };

    /// <summary>The paper has no stairs.</summary>
    private static LabelledFrames Bouts(List<Trial> trials, Func<LabelledFrames, LabelledFrames> partOf)
    {
        var onTheLevel = trials.Where(trial => !trial.Activity.StartsWith("stairs", StringComparison.Ordinal));
        return Scoring.Shuffled(onTheLevel.Select(trial => partOf(trial.Content)));
    }

    private static int BytesOf(Frame frame) => BinaryFrames.Write([frame]).Length;

    private void Score(List<Trial> trials, List<LabelledUnit> ownUnits, List<LabelledUnit> othersUnits)
    {
        var model = LayeredModel.Train(othersUnits);
        var whole = Bouts(trials, recording => recording);
        layered.Decode(whole, SettingsOf(model), Scoring.ActivityOf);
        singleLayer.Add(whole.Labels, SingleLayerHmm.Decode(model.Activities, othersUnits, ownUnits), Scoring.ActivityOf);

        var practice = Bouts(trials, recording => recording.FirstHalf());
        var test = Bouts(trials, recording => recording.SecondHalf());
        var ownModel = model.WithBottomRetrained(practice.Observe().Units());
        retrained.Decode(test, SettingsOf(ownModel), Scoring.ActivityOf);

        // Bytes are counted on the unjoined recordings: a join looks like an impact, and would be sent raw.
        foreach (var recording in trials.Select(trial => trial.Content).Where(recording => recording.Labels.Count > 0))
        {
            ScoreEdgeMode(recording, model);
        }
    }

    private void ScoreEdgeMode(LabelledFrames recording, LayeredModel model)
    {
        var encoder = new EdgeEncoder(Subject, BodyLayout.Default, model.ToBytes());
        var sent = new List<Frame>();
        foreach (var frame in recording.Frames)
        {
            sent.AddRange(encoder.Add(frame));
            rawBytes += BytesOf(frame with { Subject = Subject });
            sampleBytes += frame.Nodes.Sum(node => 3 * sizeof(short) * node.SampleCount);
        }

        sent.AddRange(encoder.Finish());
        edgeBytes += sent.Sum(BytesOf);
        edge.Decode(recording with { Frames = [.. sent.OrderBy(frame => frame.Start)] }, SettingsOf(model), Scoring.ActivityOf);
    }

    private void Report()
    {
        PostureScore[] scores = [layered, singleLayer, retrained, edge];
        string[] header = ["Layered HMM, real: dsa, 5 activities, people not trained on", "Right"];
        Write(Console.Out, header, scores.Select(score => new[] { score.Name, Percent(score.Accuracy) }));

        var ofRaw = Percent((double)edgeBytes / rawBytes);
        var ofSamples = Percent((double)edgeBytes / sampleBytes);
        Console.WriteLine($"Edge mode sends {ofRaw} of the bytes of raw binary frames, or {ofSamples} of 16-bit samples.\n");
    }
}
