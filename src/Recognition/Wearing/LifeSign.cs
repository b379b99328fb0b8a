namespace BsnCloud.Recognition.Wearing;

/// <summary>What a <see cref="LifeWatch"/> made of one tick.</summary>
internal enum LifeSign
{
    None,
    Movement,

    /// <summary>The tick ends half a minute of breathing.</summary>
    Breath,
}
