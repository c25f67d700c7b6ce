! The Fortran module's checks of sizes. test_embedding.py checks what this prints.
program test_module
    use, intrinsic :: iso_c_binding
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use frostprop
    implicit none
    type(frostprop_query) :: query, unset
    integer(frostprop_key) :: keys(2), critical, air(3), bulbs(2)
    character(20) :: padded = "R32"
    real(c_double) :: T(5) = [300, 0, 1, 0, 320], p(1) = 1e5, values(2, 3), Tc, found(2, 3)
    integer(c_int8_t) :: statuses(3)
    type(c_ptr) :: none

    call expect(frostprop_find_fluid(padded, query%fluid), FROSTPROP_OK)
    call expect(frostprop_find_key("T", query%input1), FROSTPROP_OK)
    call expect(frostprop_find_key("P", query%input2), FROSTPROP_OK)
    call expect(frostprop_find_key("D", keys(1)), FROSTPROP_OK)
    call expect(frostprop_find_key("H", keys(2)), FROSTPROP_OK)
    call expect(frostprop_find_key("Tcrit", critical), FROSTPROP_OK)
    call expect(frostprop_constant(query%fluid, critical, Tc), FROSTPROP_OK)
    call expect(nint(Tc), 351)

    call expect(frostprop_state(unset, T(1), p(1), keys, values(:, 1)), FROSTPROP_BAD_ARGUMENT)
    call expect(frostprop_state(query, T(1), p(1), keys, values(:1, 1)), FROSTPROP_BAD_ARGUMENT)
    call expect(frostprop_states(query, T, p, keys, values), FROSTPROP_BAD_ARGUMENT)
    call expect(count(ieee_is_nan(values)), 6)
    call expect(frostprop_states(query, T(:3), p, keys, values, statuses(:2)), FROSTPROP_BAD_ARGUMENT)
    call expect(frostprop_states(query, T(:0), p, keys, values(:, :0), statuses(:0)), FROSTPROP_OK)
    call expect(frostprop_states(query, T(::2), p, keys, values, statuses), FROSTPROP_T_TOO_LOW)
    call expect(count(statuses == [FROSTPROP_OK, FROSTPROP_T_TOO_LOW, FROSTPROP_OK]), 3)

    ! CoolProp 8.1 gives 258.574 K.
    call expect(frostprop_find_fluid("INCOMP::MEG-70%", unset%fluid), FROSTPROP_BAD_FRACTION)
    call expect(frostprop_find_fluid("INCOMP::MEG-30%", unset%fluid), FROSTPROP_OK)
    call expect(frostprop_find_key("T_freeze", critical), FROSTPROP_OK)
    call expect(frostprop_constant(unset%fluid, critical, Tc), FROSTPROP_OK)
    call expect(nint(1000 * Tc), 258574)

    ! IAPWS R14-08 has ice Ih melt at 260 K under 138.268 MPa.
    block
        type(frostprop_query) :: water
        integer(frostprop_key) :: melting(1)
        water = query
        call expect(frostprop_find_fluid("Water", water%fluid), FROSTPROP_OK)
        call expect(frostprop_find_key("melting_temperature", melting(1)), FROSTPROP_OK)
        call expect(frostprop_state(water, T(1), 138.268d6, melting, found(:1, 1)), FROSTPROP_OK)
        call expect(nint(1000 * found(1, 1)), 260000)
    end block

    ! Normal hydrogen's triple point is at 13.957 K.
    call expect(frostprop_find_fluid("H2(ortho=2)", unset%fluid), FROSTPROP_BAD_ORTHO_FRACTION)
    call expect(frostprop_find_fluid("H2(ortho=0.75)", unset%fluid), FROSTPROP_OK)
    call expect(frostprop_find_key("Ttriple", critical), FROSTPROP_OK)
    call expect(frostprop_constant(unset%fluid, critical, Tc), FROSTPROP_OK)
    call expect(nint(1000 * Tc), 13957)

    ! CoolProp 8.1 gives a wet bulb of 292.523 K and a dew point of 288.714 K.
    call expect(frostprop_humid_air_key("T", air(1)) + frostprop_humid_air_key("P", air(2)), 0)
    call expect(frostprop_humid_air_key("R", air(3)) + frostprop_humid_air_key("B", bulbs(1)), 0)
    call expect(frostprop_humid_air_key("D", bulbs(2)), FROSTPROP_OK)
    call expect(frostprop_humid_air_state(air, T(1), p(1), 0.5d0, bulbs, found(:, 1)), FROSTPROP_OK)
    call expect(count(nint(1000 * found(:, 1)) == [292523, 288714]), 2)
    call expect(frostprop_humid_air_states(air, T(:2), p, p, bulbs, found), FROSTPROP_BAD_ARGUMENT)
    call expect(frostprop_humid_air_states(air, T(:1), p, [1d0, 2d0, 0.5d0], bulbs, found, statuses), &
                FROSTPROP_BAD_HUMIDITY)
    call expect(count(statuses == [FROSTPROP_OK, FROSTPROP_BAD_HUMIDITY, FROSTPROP_OK]), 3)
    call expect(nint(1000 * found(1, 3)), 292523)
    call expect(index(frostprop_humid_air_explain(air, T(1), p(1), 2d0, bulbs), "humid air at"), 1)
    ! IAPWS R7-97 gives 647.096 K.
    call expect(frostprop_find_fluid("IF97::Water", unset%fluid), FROSTPROP_OK)
    call expect(frostprop_find_key("Tcrit", critical), FROSTPROP_OK)
    call expect(frostprop_constant(unset%fluid, critical, Tc), FROSTPROP_OK)
    call expect(nint(1000 * Tc), 647096)
    call check_mixtures()

    print "(4es25.16)", values(:, ::2)
    print "(a)", trim(frostprop_explain(query, T(3), p(1), keys))
    print "(a)", trim(frostprop_status_text(frostprop_find_fluid("R33", none)))
    print "(a)", trim(frostprop_simd_path())

contains

    ! CoolProp 8.1 gives 2.94072 kg/m3 for 70 % of R32 by mole, at 300 K and 1 bar.
    subroutine check_mixtures()
        type(frostprop_query) :: blend
        real(c_double) :: x(2, 3) = reshape([0.7d0, 0.3d0, 70d0, 30d0, 1d0, 0d0], [2, 3])
        blend = query
        call expect(frostprop_make_mixture("R32&R125", [1d0], blend%fluid), FROSTPROP_BAD_ARGUMENT)
        call expect(frostprop_make_mixture("R32&R125", x(:, 2), blend%fluid), FROSTPROP_BAD_FRACTION)
        call expect(index(frostprop_explain_fluid("R32&R125", x(:, 2)), "the mole fractions sum"), 1)
        call expect(index(frostprop_explain_fluid("R401A.mix"), "no mixing parameters"), 1)
        call expect(frostprop_make_mixture("R32&R125", [0.502833207d0, 0.497166793d0], blend%fluid, &
                                           by_mass=.true.), FROSTPROP_OK)
        call expect(frostprop_state(blend, T(1), p(1), keys, found(:, 1)), FROSTPROP_OK)
        call expect(nint(1e5 * found(1, 1)), 294072)
        call expect(frostprop_mixture_states(blend, T(:1), p, x(:1, :), keys, found), &
                    FROSTPROP_BAD_ARGUMENT)
        call expect(frostprop_mixture_states(blend, T(:1), p, x, keys, found, statuses), &
                    FROSTPROP_BAD_COMPOSITION)
        call expect(count(statuses == [FROSTPROP_OK, FROSTPROP_BAD_COMPOSITION, FROSTPROP_OK]), 3)
        call expect(count(nint(1e5 * found(1, ::2)) == [294072, nint(1e5 * values(1, 1))]), 2)
        call frostprop_release_fluid(blend%fluid)
        call expect(int(frostprop_component_count(blend%fluid)), 0)
    end subroutine

    subroutine expect(found, expected)
        integer, intent(in) :: found, expected
        integer, save :: calls = 0
        calls = calls + 1
        if (found == expected) return
        print *, "check", calls, "gave", found
        error stop
    end subroutine

end program
