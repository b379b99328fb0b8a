namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>The parameters of Guenterberg et al., in samples at 50 Hz.</summary>
/// <param name="AdaptiveWindow">ωa, at most <see cref="ActivityLevel.LongestWindow"/>.</param>
/// <param name="Lambda">λ.</param>
/// <param name="TransientWindow">ωt.</param>
/// <param name="VotingShare">The share of the nodes that must be active; the paper advises less than half.</param>
/// <param name="LeastLevel">A floor under the adaptive threshold, which would else sink into the noise of a long rest.</param>
internal sealed record SegmentationSettings(int AdaptiveWindow, float Lambda, int TransientWindow, float VotingShare, float LeastLevel)
{
    public static SegmentationSettings Default { get; } =
        new(AdaptiveWindow: 40, Lambda: 2, TransientWindow: 40, VotingShare: 1 / 3f, LeastLevel: 0.5f);
}
