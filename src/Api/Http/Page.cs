namespace BsnCloud.Api.Http;

internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    public Page<TView> Select<TView>(Func<T, TView> view) => new([.. Items.Select(view)], Next);
}

/// <summary>A place in a list that is sorted by time.</summary>
internal sealed record TimePosition(DateTimeOffset At, Guid Id);

/// <summary>A place in a list that is sorted by a unique text.</summary>
internal sealed record TextPosition(string Text);
