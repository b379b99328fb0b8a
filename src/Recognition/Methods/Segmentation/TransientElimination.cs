namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>
/// Guenterberg et al., section 5.3: a rest or an activity shorter than ωt is none. Short rests are eliminated first, so that the
/// dips within a movement do not make it many short ones.
/// </summary>
/// <param name="IsActive">Whether the present bout is an activity.</param>
/// <param name="Dissent">How many of the newest samples may turn out to belong to the next bout.</param>
/// <param name="Quiet">Samples since the last that voted for activity, up to ωt.</param>
internal record struct TransientElimination(bool IsActive, int Dissent, int Quiet)
{
    public static TransientElimination AtRest(int window) => new(IsActive: false, Dissent: 0, Quiet: window);

    /// <summary>Takes a sample's vote, and returns whether the present bout is over: it ended <see cref="Dissent"/> samples ago.</summary>
    public bool Take(bool moves, int window)
    {
        Quiet = moves ? 0 : Math.Min(Quiet + 1, window);
        if (IsActive)
        {
            Dissent = Quiet;
            return !moves && Dissent >= window;
        }

        var movedLately = Quiet < window;
        Dissent = movedLately ? Dissent + 1 : 0;
        return moves && Dissent >= window;
    }

    public void StartNextBout()
    {
        IsActive = !IsActive;
        Dissent = 0;
    }
}
