using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;

namespace TableCheck.Reads.Links;

/// <summary>
/// Finds the fields of objects in which the evaluator would find no rows, so that their constructors need not be run for it. Such a field
/// only keeps what its constructor is given, which the evaluator takes to be unknown, or a collection class that has no model.
/// </summary>
internal sealed class OpaqueFields(AssemblyCode code)
{
    private const int Deepest = 8;

    private readonly Dictionary<FieldDef, bool> known = [];

    /// <summary>True only if it is sure. An exhaustive check takes no field to be opaque.</summary>
    public bool Includes(Candidate table)
    {
        if (code.IsExhaustive || table is not { CanBeAnnotated: true, Field: { IsStatic: false } field, Shape.Length: null })
            return false;
        return known.TryGetValue(field, out var isOpaque) ? isOpaque : known[field] = IsOpaque(field);
    }

    private static bool KeepsUnknown(MethodRef method) => !method.IsConstructor && (Models.Find(method) is null
        || method.Name is "get_Count" or "get_Length" or "ToArray" or "ToList" or "ToDictionary" or "ToFrozenDictionary" or "op_Implicit");

    private static bool MakesOwnClass(Node node) =>
        node.Instruction.Op == ILOpCode.Newobj && node.Callee.Owner is { Definition.IsGenerated: false } type && !Models.Cover(type);

    private bool IsOpaque(FieldDef field) => code.Writes(field) is [_, ..] writes && writes.TrueForAll(write =>
        write is { Op: ILOpCode.Stfld, Method: { IsConstructor: true, IsStatic: false } } && write.Method.Owner == field.Owner
        && Node.Anywhere(code, write).Makers(1) is var makers && (makers is [var only] && MakesOwnClass(only) || AreGiven(makers, Deepest)));

    // Null has no rows either, but a member of it is not read as unknown.
    private bool AreGiven(List<Node> makers, int depth) => makers.Exists(maker => maker.Instruction.Op != ILOpCode.Ldnull)
        && makers.TrueForAll(maker => maker.Instruction.Op == ILOpCode.Ldnull || IsGiven(maker, depth - 1));

    private bool IsGiven(Node node, int depth) => depth > 0 && node.Instruction switch
    {
        { Op: ILOpCode.Ldloc } => AreStoresGiven(node, depth) && node.Stores().Count > 0,
        { Op: ILOpCode.Ldarg, Operand: > 0 and var position } => AreStoresGiven(node, depth) && IsGivenWhenChained(node.Method, position, depth),
        { Op: ILOpCode.Ldfld or ILOpCode.Ldlen or ILOpCode.Newarr or ILOpCode.Castclass or ILOpCode.Isinst } or { IsConversion: true } =>
            AreGiven(node.Makers(0), depth),
        { Op: >= ILOpCode.Add and <= ILOpCode.Shr_un } => AreGiven(node.Makers(0), depth) || AreGiven(node.Makers(1), depth),
        { IsCall: true } => node.OperandCount > 0 && GivesUnknown(node.Callee) && AreGiven(node.Makers(0), depth),
        _ => false,
    };

    private bool AreStoresGiven(Node load, int depth) =>
        !load.Flow.Variables.HasAddressTaken(load.At) && load.Stores().TrueForAll(store => AreGiven(store.Makers(0), depth));

    // Only another constructor of the same type passes arguments that the evaluator knows.
    private bool IsGivenWhenChained(MethodDef constructor, int position, int depth) => constructor.Owner.Constructors.Count == 1
        || code.Usages.All(constructor, call => call.Op != ILOpCode.Call || call.Method.Owner != constructor.Owner
            || (call.Method.IsConstructor && Node.Anywhere(code, call).Makers(position) is var makers
                && (makers is [{ Instruction.Op: ILOpCode.Ldnull }] || AreGiven(makers, depth))));

    // Whether a call gives an unknown if its first argument is one.
    private bool GivesUnknown(MethodRef method) => method.Definition is not { } own ? KeepsUnknown(method)
        : own.CanBeOverridden || (own is { IsStatic: false, HasBody: true } && code.Of(own) is { Exit: 3 } body
            && body[0] is { Op: ILOpCode.Ldarg, Operand: 0 } && body[1].Op == ILOpCode.Ldfld);
}
