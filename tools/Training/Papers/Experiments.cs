using BsnCloud.Evaluation;

namespace BsnCloud.Training.Papers;

/// <summary>Repeats each paper's experiments, on real recordings where the corpus has any that fit, and else on the simulator.</summary>
internal static class Experiments
{
    public static void Run(IReadOnlyList<Trial> corpus, ModelTrainer trainer)
    {
        var sets = corpus.ToLookup(trial => trial.Set);
        var dsaPeople = ByPerson(sets[SetName.Dsa]);
        MultimodalOnSimulator.Run();
        MultimodalOnRecordings.Run([.. sets[SetName.Arem]], dsaPeople);
        LayeredOnRecordings.Run(dsaPeople);
        LayeredOnSimulator.Run();
        SegmentationExperiment.Run([.. sets[SetName.Hapt]]);
        WaveletExperiment.Run(ByPerson(sets[SetName.SelfBack]));
        TiltExperiment.Run([.. sets[SetName.Ozdemir]]);
        Comparison.Run(dsaPeople, trainer);
    }

    private static List<List<Trial>> ByPerson(IEnumerable<Trial> trials) =>
        [.. trials.GroupBy(trial => trial.Person).Select(person => person.ToList())];
}
