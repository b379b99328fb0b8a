using BsnCloud.Domain.Subjects;

namespace BsnCloud.Messaging;

/// <summary>Tells every process of something that is stored already.</summary>
public abstract record LiveNews;

public sealed record AlertsChanged(IReadOnlyList<Guid> Ids) : LiveNews;

public sealed record StatusesChanged(IReadOnlyList<SubjectStatus> Statuses) : LiveNews;

/// <summary>Who may see what has changed: a user, a key, a ward or a subject.</summary>
public sealed record AccessChanged(Guid OrganizationId) : LiveNews;
