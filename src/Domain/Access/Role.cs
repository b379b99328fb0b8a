namespace BsnCloud.Domain.Access;

/// <summary>Keys are <c>admin</c>, <c>gateway</c> or <c>reader</c>; people are <c>admin</c> or <c>caregiver</c>.</summary>
public static class Role
{
    public const string Admin = "admin";
    public const string Caregiver = "caregiver";
    public const string Gateway = "gateway";
    public const string Reader = "reader";
}
