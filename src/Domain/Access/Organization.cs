namespace BsnCloud.Domain.Access;

public sealed class Organization
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Name { get; set; }
}
