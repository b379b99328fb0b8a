namespace BsnCloud.Simulation.People;

/// <summary>What the whole body is doing at one sample.</summary>
internal struct BodyState
{
    /// <summary>The force along the vertical, in g.</summary>
    public float Weight { get; set; }

    /// <summary>From -1 to 1.</summary>
    public float Breath { get; set; }

    /// <summary>How hard this sample pushes the sway in a random direction, in g.</summary>
    public float SwayKick { get; set; }

    /// <summary>The share of the sway that dies away in this sample.</summary>
    public float SwayDecay { get; set; }

    /// <summary>The irregular part of the movement, in g.</summary>
    public float Shake { get; set; }

    /// <summary>The share of the rhythm's cycle that has passed.</summary>
    public float Phase { get; set; }

    public Rhythm? Rhythm { get; set; }

    public float Strength { get; set; }

    /// <summary>The rhythm of the behaviour before, during a change.</summary>
    public Rhythm? Fading { get; set; }

    public float FadingStrength { get; set; }
}
