using BsnCloud.Evaluation;

namespace BsnCloud.Training.Papers;

internal static class Experiments
{
    public static void Run(IReadOnlyList<Trial> corpus)
    {
    }
}
