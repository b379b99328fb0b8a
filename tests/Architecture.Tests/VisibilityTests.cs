using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace BsnCloud.Architecture.Tests;

public partial class VisibilityTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    [Theory]
    [MemberData(nameof(LayoutTests.Projects), MemberType = typeof(LayoutTests))]
    public void A_type_is_public_only_if_another_project_needs_it(string name)
    {
        var project = new Project(name);
        var wordsElsewhere = WordsOutside(project);
        var exported = project.Assembly.GetExportedTypes().Where(type => !type.IsNested && !IsPublicForALibrary(type)).ToList();

        var needed = new HashSet<Type>();
        var open = new Stack<Type>(exported.Where(type => NamesOf(type).Any(wordsElsewhere.Contains)));
        while (open.TryPop(out var type))
        {
            if (type.Assembly == project.Assembly && needed.Add(type))
            {
                TypesShownBy(type).SelectMany(PartsOf).ToList().ForEach(open.Push);
            }
        }

        var needless = exported.Except(needed).Select(type => type.FullName).ToList();
        Assert.True(needless.Count == 0, $"These can be internal: {string.Join(", ", needless)}");
    }

    [Theory]
    [MemberData(nameof(LayoutTests.Projects), MemberType = typeof(LayoutTests))]
    public void Only_tests_and_the_training_tool_see_a_projects_internals(string name)
    {
        var friends = new Project(name).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);
        Assert.All(friends.Except(["BsnCloud.Training"]), friend => Assert.Contains(".Tests", friend));
    }

    /// <summary>ASP.NET Core and EF Core generate public classes, and MassTransit serializes only public messages.</summary>
    private static bool IsPublicForALibrary(Type type) =>
        type.Name == "Program"
        || type.BaseType?.Name == "Migration"
        || type.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "MessageUrnAttribute");

    /// <summary>Constants leave no trace in an assembly that uses them, so the sources are read.</summary>
    private static HashSet<string> WordsOutside(Project project)
    {
        string[] tops = ["src", "tools", "benchmarks"];
        return tops.SelectMany(top => Project.SourcesUnder(Path.Combine(Repository.Root, top)))
            .Where(path => !path.StartsWith(project.Folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            .SelectMany(path => Word().Matches(File.ReadAllText(path)))
            .Select(word => word.Value)
            .ToHashSet();
    }

    private static IEnumerable<string> NamesOf(Type type)
    {
        var extensions = type.GetMethods().Where(method => method.IsDefined(typeof(ExtensionAttribute)));
        return extensions.Select(method => method.Name).Append(type.Name.Split('`')[0]);
    }

    private static IEnumerable<Type> TypesShownBy(Type type)
    {
        var methods = type.GetMembers(Declared).OfType<MethodBase>().Where(method => method.IsPublic || method.IsFamily).ToList();
        return
        [
            type.BaseType ?? typeof(object),
            .. type.GetInterfaces(),
            .. type.GetNestedTypes(),
            .. type.GetFields().Select(field => field.FieldType),
            .. methods.OfType<MethodInfo>().Select(method => method.ReturnType),
            .. methods.SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType),
        ];
    }

    private static IEnumerable<Type> PartsOf(Type type)
    {
        if (type.GetElementType() is { } element)
        {
            return PartsOf(element);
        }

        return type.IsConstructedGenericType ? [type.GetGenericTypeDefinition(), .. type.GenericTypeArguments.SelectMany(PartsOf)] : [type];
    }

    [GeneratedRegex(@"\b[A-Z]\w+")]
    private static partial Regex Word();
}
