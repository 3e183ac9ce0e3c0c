using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Reflection on the members of an enum. Of an attribute, it is only known whether it is there.</summary>
internal static class ReflectionModels
{
    private const int StaticAndPublic = 0x18;
    private const int DeclaredOnly = 0x2;
    private const string ValueField = "value__";

    public static Model? Find(MethodRef method) =>
        (method.Owner.ShortName, method.Name, method.Signature.ParameterList) switch
        {
            ("Type", "GetField", "string" or "string, BindingFlags") => call => HasPlainFlags(call, 2) ? Field(call) : null,
            ("Type", "GetMember", "string") => call => Field(call) is Token field ? ArrayOf(call, [field]) : null,
            ("Type", "GetFields", "" or "BindingFlags") => Fields,
            ("MemberInfo", "get_Name", "") => call => FieldOf(call) is { } field ? new Text(field.Member?.Name ?? ValueField) : null,
            ("FieldInfo", "get_IsLiteral" or "get_IsStatic" or "get_IsSpecialName", "") => call =>
                FieldOf(call) is { } field ? Number.Of(field.Member is null == (call.Name == "get_IsSpecialName")) : null,
            ("FieldInfo", "GetValue", "object") or ("FieldInfo", "GetRawConstantValue", "") => ValueOf,
            ("FieldInfo", "op_Equality" or "op_Inequality", "FieldInfo, FieldInfo")
            or ("MemberInfo", "op_Equality" or "op_Inequality", "MemberInfo, MemberInfo") => AreSame,
            ("CustomAttributeExtensions", "GetCustomAttribute", "MemberInfo" or "MemberInfo, bool")
            or ("CustomAttributeExtensions" or "Attribute", "GetCustomAttribute", "MemberInfo, Type" or "MemberInfo, Type, bool") => call =>
                AttributesOf(call) switch
                {
                    [] => Null.Instance,
                    [var only] => only,
                    _ => null,
                },


            ("CustomAttributeExtensions", "GetCustomAttributes", "MemberInfo" or "MemberInfo, bool")
            or
            ("Attribute", "GetCustomAttributes", "MemberInfo, Type" or "MemberInfo, Type, bool")
            or ("MemberInfo", "GetCustomAttributes", "bool" or "Type, bool") => call =>
                AttributesOf(call) is { } found ? ArrayOf(call, found) : null,
            ("CustomAttributeExtensions" or "Attribute", "IsDefined", "MemberInfo, Type" or "MemberInfo, Type, bool")
            or ("MemberInfo", "IsDefined", "Type, bool") => call => AttributesOf(call) is { } found ? Number.Of(found.Count > 0) : null,
            _ => null,
        };

    /// <summary>Whether an attribute of one of an enum's members is of a type; null if that is not known.</summary>
    public static bool? IsOf(AttributeObject attribute, TypeSig wanted)
    {
        var (name, owner) = (attribute.Attribute.Type, attribute.Enum);
        var lineage = owner.Definition?.Image.FindType(name) is { } own ? TypeDef.Lineage(own.Sig) : [];
        var bases = lineage.Select(type => type.Definition!.Base?.Name).ToList();
        if (name == wanted.Name || wanted.Name == "System.Attribute" || bases.Contains(wanted.Name))
            return true;
        // The base types of another assembly's attribute are not read. A type that other members carry as it is will be none of them.
        var isInUse = owner.Enum!.Fields.Exists(field => Array.Exists(field.Attributes, other => other.Type == wanted.Name));
        return isInUse || bases.Contains("System.Attribute") ? false : null;
    }

    private static TypeSig? EnumOf(Call call) => call[0] is Token { Named: TypeSig { Enum: not null } type } ? type : null;

    private static FieldObject? FieldOf(Call call) => (call[0] as Token)?.Named as FieldObject;

    private static bool HasPlainFlags(Call call, int position) =>
        call.Count == position || (call.Int(position) & ~DeclaredOnly) == StaticAndPublic;

    private static Sequence ArrayOf(Call call, IEnumerable<Value> rows) =>
        call.Sequences.New(Mutability.FixedSize, call.Result.Element, rows);

    private static Value? Field(Call call) =>
        EnumOf(call) is not { } type || call.Text(1) is not ({ } name and not ValueField) ? null
        : type.Enum!.Find(name) is { } member ? new Token(new FieldObject(type, member))
        : Null.Instance;

    // With no flags, the field that holds an enum's value comes first.
    private static Sequence? Fields(Call call)
    {
        if (EnumOf(call) is not { } type || !HasPlainFlags(call, 1))
            return null;
        var members = type.Enum!.Fields.Prepend<EnumField?>(null).Skip(call.Count - 1);
        return ArrayOf(call, members.Select(member => new Token(new FieldObject(type, member))));
    }

    private static Value? ValueOf(Call call) =>
        FieldOf(call) is { Member: { } member, Enum: { Enum.Underlying: var storage } type }
            ? Casts.Box(call.Run, Number.Exactly(member.Value, storage), call.Name == "GetValue" ? type : TypeSig.Of(storage))
            : null;

    private static Number? AreSame(Call call) =>
        Comparisons.AreEqual(call[0], call[1]) is { } same ? Number.Of(same == (call.Name == "op_Equality")) : null;

    private static List<Value>? AttributesOf(Call call)
    {
        if (call[0] == Null.Instance)
            return call.Fails<List<Value>>(call.Throws("its member is null"));
        var takesType = call.Declared(1).Name == "System.Type";
        var wanted = takesType ? (call[1] as Token)?.Named as TypeSig : call.Method.TypeArguments.FirstOrDefault();
        if (
            FieldOf(call) is not { } field
            || (takesType && wanted is null)
            || wanted is { IsOpen: true } or { Primitive: not 0 }
            || wanted?.IsValueType == true
        )
            return null;
        var all = (field.Member?.Attributes ?? []).Select(attribute => new AttributeObject(field.Enum, attribute)).ToList();
        var verdicts = all.ConvertAll(attribute => wanted is null ? true : IsOf(attribute, wanted));
        return verdicts.Contains(null) ? null : [.. all.Where((_, index) => verdicts[index] == true).Select(found => new Token(found))];
    }

    // The member is null for the field that holds the value.
    private sealed record FieldObject(TypeSig Enum, EnumField? Member);
}

/// <summary>What reflection gives for an attribute on a member of an enum.</summary>
internal sealed record AttributeObject(TypeSig Enum, MemberAttribute Attribute);
