using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>
/// One IL instruction in its long form: <c>ldloc.1</c> is <c>ldloc 1</c>, and a branch names an instruction, not an offset.
/// It takes eight bytes, because decoded methods are most of the memory that a check uses.
/// </summary>
internal struct Instruction
{
    public ILOpCode Op;

    /// <summary>A protected region starts here.</summary>
    public bool OpensTry;

    /// <summary>A branch or an exception can lead here.</summary>
    public bool IsTarget;

    /// <summary>A token, a variable or a branch target. <see cref="MethodCode"/> reads constants and the targets of a switch.</summary>
    public int Operand;

    public readonly bool UsesVariable => Op is >= ILOpCode.Ldarg and <= ILOpCode.Stloc;

    public readonly bool StoresVariable => Op is ILOpCode.Starg or ILOpCode.Stloc;

    public readonly bool IsCall => Op is ILOpCode.Call or ILOpCode.Callvirt;

    public readonly bool IsConditional => Op is >= ILOpCode.Brfalse and <= ILOpCode.Blt_un;

    public readonly bool Branches => IsConditional || Op == ILOpCode.Switch;

    public readonly bool IsJump => Op is ILOpCode.Br or ILOpCode.Leave;

    public readonly bool IsInteger => Op is ILOpCode.Ldc_i4 or ILOpCode.Ldc_i8;

    public readonly bool LoadsElement => Op is ILOpCode.Ldelem or (>= ILOpCode.Ldelem_i1 and <= ILOpCode.Ldelem_ref);

    public readonly bool StoresElement => Op is ILOpCode.Stelem or (>= ILOpCode.Stelem_i and <= ILOpCode.Stelem_ref);

    public readonly bool LoadsIndirect => Op is ILOpCode.Ldobj or (>= ILOpCode.Ldind_i1 and <= ILOpCode.Ldind_ref);

    public readonly bool StoresIndirect => Op is ILOpCode.Stobj or ILOpCode.Stind_i or (>= ILOpCode.Stind_ref and <= ILOpCode.Stind_r8);

    public readonly bool LoadsField => Op is ILOpCode.Ldfld or ILOpCode.Ldsfld;

    public readonly bool AddressesField => Op is ILOpCode.Ldflda or ILOpCode.Ldsflda;

    public readonly bool StoresField => Op is ILOpCode.Stfld or ILOpCode.Stsfld;

    public readonly bool UsesField => Op is >= ILOpCode.Ldfld and <= ILOpCode.Stsfld;

    public readonly bool UsesMethod => IsCall || Op is ILOpCode.Newobj or ILOpCode.Ldftn or ILOpCode.Ldvirtftn or ILOpCode.Jmp;

    public readonly bool IsConversion =>
        Op
            is (>= ILOpCode.Conv_i1 and <= ILOpCode.Conv_u8)
                or ILOpCode.Conv_r_un
                or (>= ILOpCode.Conv_ovf_i1_un and <= ILOpCode.Conv_ovf_u_un)
                or (>= ILOpCode.Conv_ovf_i1 and <= ILOpCode.Conv_ovf_u8)
                or (>= ILOpCode.Conv_u2 and <= ILOpCode.Conv_ovf_u)
                or ILOpCode.Conv_u;

    /// <summary>Control leaves the method or handler here.</summary>
    public readonly bool Exits => Op is ILOpCode.Ret or ILOpCode.Endfinally or ILOpCode.Jmp;

    public readonly bool Throws => Op is ILOpCode.Throw or ILOpCode.Rethrow;

    public readonly bool FallsThrough => !IsJump && !Exits && !Throws;
}
