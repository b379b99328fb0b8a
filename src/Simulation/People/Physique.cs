namespace BsnCloud.Simulation.People;

/// <summary>How one person differs from the next. Build, cadence and vigour are 1 for the average person.</summary>
internal sealed record Physique(float Build, float Cadence, float Vigour, float BreathsPerSecond, float FirstBreathPhase)
{
    public static Physique Draw(Dice dice) => new(
        Build: 1 + dice.Within(0.1f),
        Cadence: 1 + dice.Within(0.1f),
        Vigour: 1 + dice.Within(0.15f),
        BreathsPerSecond: dice.Between(0.2f, 0.32f),
        FirstBreathPhase: dice.Between(0, 1));
}
