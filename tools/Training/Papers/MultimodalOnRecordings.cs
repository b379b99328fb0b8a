using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Personal;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>No set has all of the multi-modal paper's modalities, so two sets test some each.</summary>
internal static class MultimodalOnRecordings
{
    public static void Run(List<Trial> arem, List<List<Trial>> dsaPeople)
    {
        string[][] rows =
        [
            LeaveOneOut("arem, proximity alone, 4 postures", InTwoHalves(arem)),
            LeaveOneOut("dsa, activity and orientation, 5 postures", dsaPeople),
        ];
        Write(Console.Out, ["Multi-modal HMM, real, B from the others", "Online", "Offline"], rows);
    }

    /// <summary>That set's index names a series of recordings in place of a person. Every second one goes to each half.</summary>
    private static List<List<Trial>> InTwoHalves(List<Trial> arem)
    {
        var series = arem.Select(trial => trial.Person).Distinct().Order().ToList();
        return [.. arem.GroupBy(trial => series.IndexOf(trial.Person) % 2).Select(half => half.ToList())];
    }

    private static string[] LeaveOneOut(string name, List<List<Trial>> groups)
    {
        var recordings = groups.ConvertAll(trials => Scoring.Shuffled(trials.Select(trial => trial.Content)));
        var known = recordings.ConvertAll(recording => recording.Observe().KnownSlots(MultimodalModel.LiveSlotMs));
        var online = new PostureScore("online");
        var offline = new PostureScore("offline");
        foreach (var (heldOut, recording) in recordings.Index())
        {
            var othersSlots = known.AllBut(heldOut).SelectMany(slots => slots);
            var model = MultimodalModel.Default.Calibrated(othersSlots, PersonalTraining.PriorSlots);
            var settings = new RecognizerSettings { Decoder = DecoderName.MultimodalHmm, Model = model.ToBytes() };
            online.Decode(recording, settings, Scoring.ActivityOf);
            offline.Decode(recording, settings with { Offline = true }, Scoring.ActivityOf);
        }

        return [name, Percent(online.Accuracy), Percent(offline.Accuracy)];
    }
}
