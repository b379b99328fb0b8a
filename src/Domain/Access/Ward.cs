namespace BsnCloud.Domain.Access;

public sealed class Ward
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required Guid OrganizationId { get; init; }

    public required string Name { get; set; }
}
