namespace BsnCloud.Training;

/// <summary>Which models to train, and on what.</summary>
/// <param name="Without">The sets not to train on.</param>
/// <param name="Only">How the names of the wanted model files start; empty for all.</param>
internal sealed record TrainingPlan(int Seed, string[] Without, string[] Only)
{
    public bool Includes(string file) => Only.Length == 0 || Only.Any(start => file.StartsWith(start, StringComparison.Ordinal));

    public bool IncludesOnly(string file) => Only.Length == 1 && Includes(file);
}
