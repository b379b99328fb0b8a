using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.History;

/// <summary>The steps in the minute that starts at <paramref name="Minute"/>.</summary>
public readonly record struct MinuteSteps(MeasuredTime Minute, int Steps);
