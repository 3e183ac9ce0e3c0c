using TableCheck.Code;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>A member whose type could make it a table, and the properties that only hand it out.</summary>
internal sealed class Candidate(Member member, TableShape shape)
{
    public Member Member => member;

    public TableShape Shape => shape;

    public List<PropertyDef> Aliases { get; } = [];

    /// <summary>The field that holds it: itself, or a property's backing field.</summary>
    public FieldDef? Field { get; init; } = member as FieldDef;

    /// <summary>The methods that give it.</summary>
    public List<MethodDef> Getters
    {
        get
        {
            var getters = Aliases.ConvertAll(alias => alias.Getter!);
            if (member is not FieldDef)
                getters.Insert(0, member as MethodDef ?? ((PropertyDef)member).Getter!);
            return getters;
        }
    }

    public List<Access> Accesses { get; set; } = [];

    /// <summary>Its <see cref="Accesses"/> as the source has them.</summary>
    public ExpressionKind Reads => field ??= new(
        Accesses.Select(access => new CodePoint(access.Method, access.At)).OrderBy(read => read.Method.Token).ThenBy(read => read.At),
        [member.WrittenName, .. Aliases.Select(alias => alias.Name)],
        isCall: false);

    /// <summary>The attributes on it or on an alias.</summary>
    public List<string> Attributes { get; } = [];

    /// <summary>The enums that index or key it.</summary>
    public IEnumerable<EnumInfo> Enums => Accesses.Select(access => access.Index.Enum).OfType<EnumInfo>().Distinct();
}
